using Microsoft.CodeAnalysis;

namespace Vklb.Generators.Reading;

/// <summary>Which body a virtual or interface call runs.</summary>
internal static class Dispatch
{
    /// <summary>
    /// The method that an object of a type has for the one that is named; null if that cannot be told.
    /// </summary>
    public static IMethodSymbol? Resolve(IMethodSymbol method, INamedTypeSymbol type)
    {
        if (method.ContainingType.TypeKind != TypeKind.Interface)
            return Override(method, type);
        if (!method.IsVirtual && !method.IsAbstract)
            return method;

        // Within generic code the interface is named with type parameters, so it is matched by its definition.
        var faces = type.AllInterfaces.Where(method.ContainingType.SameDefinition).ToArray();
        var face = faces.Length == 1 ? faces[0] : faces.FirstOrDefault(method.ContainingType.Same);
        return face?.GetMembers().FirstOrDefault(method.SameDefinition) is { } member
            && type.FindImplementationForInterfaceMember(member) is IMethodSymbol found
            ? Override(found, type)
            : null;
    }

    public static IMethodSymbol Override(IMethodSymbol method, INamedTypeSymbol type) =>
        method.IsVirtual || method.IsAbstract || method.IsOverride
            ? type.AllMembers().OfType<IMethodSymbol>()
                .FirstOrDefault(candidate => Overrides(candidate, method)) ?? method
            : method;

    private static bool Overrides(IMethodSymbol? candidate, IMethodSymbol method) =>
        candidate is not null && (candidate.SameDefinition(method) || Overrides(candidate.OverriddenMethod, method));
}
