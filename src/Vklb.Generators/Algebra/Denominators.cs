namespace Vklb.Generators.Algebra;

/// <summary>
/// The reciprocal of a subnormal number overflows where a quotient does not. So before a denominator that may be one is
/// inverted, it and its numerators are scaled by a power of two, which is 1 for all but the tiniest.
/// </summary>
internal static class Denominators
{
    private const double Tiny = 1e-290;

    /// <summary>2¹²⁰.</summary>
    private const double Lift = 1329227995784915872903807060280344576.0;

    /// <summary>Whether a value is either 0 or far from subnormal, given some others that are.</summary>
    public static bool IsHarmless(Expr x, Func<Expr, bool> isKnown) => isKnown(x) || x.Op switch
    {
        Op.Constant => x.Is(0) || Math.Abs(x.Value) > Tiny,
        Op.Add or Op.Subtract => x.Operands.Any(IsOrdinary),
        Op.Negate => IsHarmless(x[0], isKnown),
        Op.Multiply => IsOrdinary(x[0]) && IsHarmless(x[1], isKnown),
        Op.Call when x.Label == "Max" => x.Operands.Any(bound => IsOrdinary(bound) && bound.Value > 0),
        Op.Call => x.Label is "Sqrt" or "Cbrt" or "Cosh" or "Cos",
        _ => false,
    };

    public static Expr Scale(Expr x) =>
        x.Call("Abs").Below(x.Graph.Constant(Tiny)).Choose(x.Graph.Constant(Lift), x.Graph.One).Named("lift");

    /// <summary>What a derivative divides by in place of x, so that it stays finite.</summary>
    public static Expr Lifted(Expr x) => IsHarmless(x, _ => false) ? x : x * Scale(x);

    /// <summary>The denominator that a lifted one stands for; null for any other value.</summary>
    public static Expr? Unlifted(Expr x) =>
        x.Op == Op.Multiply && x[1].Op == Op.Select && x[1][1].Is(Lift) ? x[0] : null;

    private static bool IsOrdinary(Expr x) => x.Op == Op.Constant && Math.Abs(x.Value) > 1e-30;
}
