using Microsoft.CodeAnalysis;
using Vklb.Generators.Algebra;
using Vklb.Generators.Model;

namespace Vklb.Generators.Reading;

/// <summary>One of a law's marked methods, the leaves that it was called on, and what it gave.</summary>
internal sealed record MethodReading(Role Role, IMethodSymbol Method, Expr[][] Arguments, Formula Formula)
{
    public IEnumerable<Expr> Roots =>
        [.. Arguments.SelectMany(leaves => leaves), .. Formula.Values,
            .. Formula.Failures.Select(failure => failure.Condition)];

    public MethodReading Select(Func<Expr, Expr> map) => this with
    {
        Arguments = [.. Arguments.Select(leaves => leaves.Select(map).ToArray())],
        Formula = new(
            [.. Formula.Values.Select(map)],
            [.. Formula.Failures.Select(failure => failure with { Condition = map(failure.Condition) })]),
    };

    public LawMethod Describe(INamedTypeSymbol law)
    {
        var (graph, leaves) = (new Graph(), Arguments.SelectMany(each => each).ToArray());
        Expr[] conditions = [.. Formula.Failures.Select(failure => failure.Condition)];
        var copy = Expr.Rewrite(conditions, (node, x) => Array.IndexOf(leaves, node) is >= 0 and var i
            ? graph.Input(i)
            : graph.Copy(node, x));
        var (image, index) = GraphImage.Capture(conditions.Select(copy));
        return new(
            Role,
            Method.Name,
            Receiver(law),
            Method.Parameters.Select(parameter => (ShapeOf(parameter.Type), Arguments[parameter.Ordinal].Length))
                .ToEquatable(),
            (ShapeOf(Method.ReturnType), Formula.Values.Length),
            image,
            Formula.Failures.Select(failure => (failure.Cause, index(copy(failure.Condition)))).ToEquatable());
    }

    private static Shape ShapeOf(ITypeSymbol type) =>
        type.IsDouble() ? Shape.Double
        : type.IsVec() ? Shape.Vec
        : type.IsMat() ? Shape.Mat
        : type.IsDoubles() ? Shape.Doubles
        : type is IArrayTypeSymbol ? Shape.Vecs
        : Shape.State;

    /// <summary>
    /// An inherited method is called as its own class declares it, since the law may hide it or overload it.
    /// </summary>
    private string? Receiver(INamedTypeSymbol law)
    {
        var (owner, access) = (Method.ContainingType, Method.DeclaredAccessibility);
        var name = owner.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        var isHidden = law.AllMembers().TakeWhile(member => !member.ContainingType.Same(owner))
            .Any(member => member.Name == Method.Name && !member.IsOverride);
        return Method.MethodKind != MethodKind.Ordinary || (!owner.Same(law) && access == Accessibility.Private) ? null
            : Method.IsStatic ? name
            : !isHidden ? "law"
            : access is Accessibility.Public or Accessibility.Internal ? $"(({name})law)"
            : null;
    }
}
