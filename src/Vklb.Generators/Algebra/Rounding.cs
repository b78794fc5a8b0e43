namespace Vklb.Generators.Algebra;

/// <summary>
/// Decides how formulas round: which divisions share a reciprocal, and which products fuse with a sum. Both depend on what
/// else uses a value. A formula that has been settled rounds alike in every kernel that it is put in.
/// </summary>
internal static class Rounding
{
    /// <summary>The settled form of each of the roots.</summary>
    public static Func<Expr, Expr> Settle(IReadOnlyList<Expr> roots)
    {
        var shared = ShareReciprocals(roots);
        var fused = Fuse([.. roots.Select(shared)]);
        return root => fused(shared(root));
    }

    /// <summary>Replaces divisions by a repeated or slower-changing denominator with one reciprocal and products.</summary>
    private static Func<Expr, Expr> ShareReciprocals(IReadOnlyList<Expr> roots)
    {
        var divisions = Expr.Reachable(roots).Where(node => node.Op == Op.Divide).ToLookup(node => node[1]);
        return Expr.Rewrite(roots, (node, x) => node.Op == Op.Divide && (node[1].Rate < node.Rate || divisions[node[1]].Count() > 1)
            ? x[0] * (1 / x[1]).Named(x[1].Name is { } name ? "inverse_" + name : null)
            : null);
    }

    private static Func<Expr, Expr> Fuse(IReadOnlyList<Expr> roots)
    {
        var uses = Expr.Uses(roots);
        bool Fuses(Expr sum, int term) => sum[term].Op == Op.Multiply && sum[term].Rate == sum.Rate && uses[sum[term]].Count() == 1;
        return Expr.Rewrite(roots, (node, x) => node.Op switch
        {
            Op.Add when Fuses(node, 1) && x[1].Op == Op.Multiply => x[1][0].MultiplyAdd(x[1][1], x[0]),
            Op.Add when Fuses(node, 0) && x[0].Op == Op.Multiply => x[0][0].MultiplyAdd(x[0][1], x[1]),
            Op.Add => x[0].Plus(x[1]),
            Op.Subtract when Fuses(node, 1) && x[1].Op == Op.Multiply => (-x[1][0]).MultiplyAdd(x[1][1], x[0]),
            Op.Subtract when Fuses(node, 0) && x[0].Op == Op.Multiply => x[0][0].MultiplyAdd(x[0][1], -x[1]),
            Op.Subtract => x[0].Minus(x[1]),
            _ => null,
        });
    }
}
