using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace Vklb.Generators.Reading;

/// <summary>Which part of a bundle holds what.</summary>
internal static class Layout
{
    /// <summary>What an instance of a type stores, those of its base types first; null if that is not known.</summary>
    public static ISymbol[]? Of(ITypeSymbol? type) => type switch
    {
        INamedTypeSymbol { IsTupleType: true } tuple => [.. tuple.TupleElements],
        { SpecialType: SpecialType.System_Object or SpecialType.System_ValueType } => [],
        _ when type.IsVec() || type.IsMat() => [.. "XYZ".Select(name => type!.GetMembers($"{name}")[0])],
        INamedTypeSymbol { TypeKind: TypeKind.Class or TypeKind.Struct } own when own.Syntax() is not null =>
            Of(own.BaseType) is { } inherited && !own.GetMembers().Any(Overlaps) ? [.. inherited, .. Own(own)] : null,
        _ => null,
    };

    /// <summary>
    /// The fields that a type declares, and the parameters of its primary constructor, which its members may capture.
    /// </summary>
    public static IEnumerable<ISymbol> Own(INamedTypeSymbol type) =>
        (type.IsRecord
            ? []
            : type.InstanceConstructors.Where(IsPrimary).SelectMany(constructor => constructor.Parameters))
        .Concat<ISymbol>(type.GetMembers().OfType<IFieldSymbol>().Where(field => !field.IsStatic));

    public static bool IsPrimary(IMethodSymbol constructor) =>
        !constructor.IsImplicitlyDeclared && constructor.Syntax() is TypeDeclarationSyntax;

    /// <summary>Which part of its bundle a member is, or −1.</summary>
    public static int IndexOf(ISymbol member) =>
        member is IFieldSymbol { CorrespondingTupleField: { } item, ContainingType: { IsTupleType: true } tuple }
        ? Array.FindIndex([.. tuple.TupleElements], element => element.CorrespondingTupleField.Same(item))
        : Array.FindIndex(Of(member.ContainingType) ?? [], member.SameDefinition);

    /// <summary>The field behind an accessor that has no body.</summary>
    public static IFieldSymbol? BackingField(IMethodSymbol accessor) =>
        accessor.Syntax() is ParameterSyntax or AccessorDeclarationSyntax { Body: null, ExpressionBody: null }
        || (accessor.IsImplicitlyDeclared && accessor.AssociatedSymbol?.Syntax() is ParameterSyntax)
            ? accessor.ContainingType.GetMembers().OfType<IFieldSymbol>()
                .FirstOrDefault(field => field.AssociatedSymbol.SameDefinition(accessor.AssociatedSymbol))
            : null;

    /// <summary>What follows the <c>=</c> in the declaration of a field or a property.</summary>
    public static EqualsValueClauseSyntax? Initialiser(ISymbol member) =>
        ((member as IFieldSymbol)?.AssociatedSymbol ?? member).Syntax() switch
        {
            VariableDeclaratorSyntax variable => variable.Initializer,
            PropertyDeclarationSyntax property => property.Initializer,
            _ => null,
        };

    private static bool Overlaps(ISymbol member) =>
        member.GetAttributes().Any(attribute => attribute.AttributeClass?.Name == "FieldOffsetAttribute");
}
