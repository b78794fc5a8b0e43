using Vklb.Generators.Algebra;

namespace Vklb.Generators.Deriving.Limited;

/// <summary>
/// Square roots for wave speeds, by two cubic steps from a guess, which is right to 10⁻¹¹. They take no turn at the
/// divider, which a kernel would otherwise wait for.
/// </summary>
internal static class QuickRoots
{
    /// <summary>A speed of sound √(a/b) becomes a/√(ab).</summary>
    public static Expr OfQuotients(Expr speed, PrimitiveForm form) => Expr.Rewrite([speed], (node, x) =>
        node.Calls("Sqrt")
        && form.Normaliser.AsQuotient(x[0].Calls("Abs") ? x[0][0] : x[0]) is var (top, bottom)
        && !bottom.Is(1)
            ? OverRoot(top.Abs(), (top * bottom).Abs())
            : null)(speed);

    /// <summary>Only roots of absolute values, since the others must still tell of a negative number.</summary>
    public static Expr[] OfMagnitudes(Expr[] speeds) =>
    [
        .. speeds.Select(Expr.Rewrite(speeds, (node, x) =>
            node.Calls("Sqrt") && node.Rate == Rate.PerCell && x[0].Calls("Abs") ? OverRoot(x[0], x[0]) : null)),
    ];

    private static Expr OverRoot(Expr top, Expr square)
    {
        Expr Refined(Expr inverse, Expr factor)
        {
            var error = 1 - (square * inverse * inverse);
            var multiple = factor * inverse;
            return multiple + (multiple * error * (0.5 + (0.375 * error)));
        }

        return Refined(Refined(square.Call(Functions.InverseRootGuess), square.Graph.One), top);
    }
}
