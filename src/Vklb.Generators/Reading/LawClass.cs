using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Vklb.Generators.Diagnostics;
using Vklb.Generators.Model;

namespace Vklb.Generators.Reading;

/// <summary>Checks that a class can take a generated part, and says where that part goes.</summary>
internal static class LawClass
{
    public static TypePlace Locate(INamedTypeSymbol law)
    {
        if (law.TypeKind != TypeKind.Class || law.IsStatic || law.IsAbstract)
            throw new Refusal(
                Rules.BadClass, law, law.Name, "must be a class, neither static nor abstract, to be a law");

        var declarations = new List<string>();
        for (var type = law; type is not null; type = type.ContainingType)
        {
            var fault = type.Syntax() is not TypeDeclarationSyntax syntax
                || !syntax.Modifiers.Any(SyntaxKind.PartialKeyword)
                ? "must be partial, so that the kernels can be added to it"
                : type.Arity > 0 ? "must not be generic: kernels are made for one set of formulas"
                : type.IsFileLocal ? "must not be a file class: the kernels are in another file"
                : null;
            if (fault is not null)
                throw new Refusal(Rules.BadClass, type, type.Name, fault);
            var kind =
                type.TypeKind switch { TypeKind.Struct => "struct", TypeKind.Interface => "interface", _ => "class" };
            declarations.Insert(
                0, $"partial {(type.IsRecord ? "record " : "")}{kind} {type.ToDisplayString(ShortName)}");
        }

        var space = law.ContainingNamespace.IsGlobalNamespace ? null : law.ContainingNamespace.ToDisplayString();
        var hash = law.ToDisplayString().Aggregate(2166136261, (sum, letter) => unchecked((sum ^ letter) * 16777619));
        return new(space, declarations.ToEquatable(), law.Name,
            $"{law.Name}_{hash.ToString("x8", CultureInfo.InvariantCulture)}");
    }

    private static SymbolDisplayFormat ShortName =>
        new(miscellaneousOptions: SymbolDisplayMiscellaneousOptions.EscapeKeywordIdentifiers);
}
