namespace Vklb.Generators.Algebra;

/// <summary>Replaces divisions by a repeated or slower-changing denominator with one reciprocal and products.</summary>
internal sealed class Reciprocals
{
    private readonly Dictionary<Expr, Expr> rewritten = [];

    public Reciprocals(IEnumerable<Expr> roots)
    {
        var nodes = Expr.Reachable(roots);
        var divisions = nodes.Where(node => node.Op == Op.Divide).ToLookup(node => node[1]);
        foreach (var node in nodes)
        {
            Expr[] x = [.. node.Operands.Select(operand => rewritten[operand])];
            var shared = node.Op == Op.Divide && (node[1].Rate < node.Rate || divisions[node[1]].Count() > 1);
            var made = x.Length == 0 ? node
                : shared ? x[0] * (1 / x[1]).Named(x[1].Name is { } name ? "inverse_" + name : null)
                : node.Graph.Make(node.Op, node.Label, x);
            rewritten[node] = made.Named(node.Name);
        }
    }

    public Expr Share(Expr root) => rewritten[root];
}
