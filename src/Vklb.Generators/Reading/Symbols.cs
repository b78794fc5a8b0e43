using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Vklb.Generators.Reading;

/// <summary>Questions that the reader asks of symbols.</summary>
internal static class Symbols
{
    public static AttributeData? Attribute(this ISymbol symbol, string name) =>
        symbol.GetAttributes().FirstOrDefault(attribute => attribute.AttributeClass.IsNamed("Vklb", name + "Attribute"));

    public static bool Has(this ISymbol symbol, string attribute) => symbol.Attribute(attribute) is not null;

    public static bool IsNamed(this ITypeSymbol? type, string space, string name) =>
        type is { ContainingType: null, ContainingNamespace.ContainingNamespace.IsGlobalNamespace: true }
        && type.Name == name && type.ContainingNamespace.Name == space;

    public static bool IsVec(this ITypeSymbol? type) => type.IsNamed("Vklb", "Vec");

    public static bool IsMat(this ITypeSymbol? type) => type.IsNamed("Vklb", "Mat");

    public static bool IsDouble(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Double;

    public static bool IsInteger(this ITypeSymbol? type) => type?.SpecialType is SpecialType.System_Int32 or SpecialType.System_Int64;

    public static bool IsBoolean(this ITypeSymbol? type) => type?.SpecialType == SpecialType.System_Boolean;

    public static bool Same(this ISymbol? symbol, ISymbol? other) => SymbolEqualityComparer.Default.Equals(symbol, other);

    public static SyntaxNode? Syntax(this ISymbol symbol) => symbol.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax();

    /// <summary>The type's own members, then those that it inherits.</summary>
    public static IEnumerable<ISymbol> AllMembers(this INamedTypeSymbol? type) =>
        type is null ? [] : type.GetMembers().Concat(type.BaseType.AllMembers());

    /// <summary>The primary constructor of a positional record, or null.</summary>
    public static IMethodSymbol? PositionalConstructor(this ITypeSymbol? type) =>
        (type as INamedTypeSymbol)?.InstanceConstructors.FirstOrDefault(constructor =>
            constructor.Syntax() is RecordDeclarationSyntax { ParameterList: not null }
            && constructor.Parameters.All(
                parameter => constructor.ContainingType.GetMembers(parameter.Name).Any(member => member.Syntax() is ParameterSyntax)));

    /// <summary>The members of a type that is a plain bundle of values: a Vec, a tuple or a positional record.</summary>
    public static (string Name, ITypeSymbol Type)[]? Fields(this ITypeSymbol? type) => type switch
    {
        INamedTypeSymbol { IsTupleType: true } tuple => [.. tuple.TupleElements.Select(element => (element.Name, element.Type))],
        INamedTypeSymbol vec when vec.IsVec() || vec.IsMat() => Of(vec.InstanceConstructors.First(constructor => constructor.Parameters.Length == 3)),
        _ => type.PositionalConstructor() is { } constructor ? Of(constructor) : null,
    };

    private static (string, ITypeSymbol)[] Of(IMethodSymbol constructor) =>
        [.. constructor.Parameters.Select(parameter => (parameter.Name, parameter.Type))];
}
