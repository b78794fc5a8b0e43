using Vklb.Generators.Model;

namespace Vklb.Generators.Algebra;

/// <summary>A graph as comparable data, which is how it crosses from one stage of the pipeline to the next.</summary>
internal sealed record GraphImage(EquatableArray<Node> Nodes, EquatableArray<string?> Names)
{
    /// <summary>Copies what the formulas need, and gives them as indices into the copy.</summary>
    public static (GraphImage Image, Formulas<int> Roots) Capture(Formulas<Expr> formulas)
    {
        var roots = new List<Expr>();
        formulas.Select(root =>
        {
            roots.Add(root);
            return root;
        });
        var live = Expr.Reachable(roots);
        var index = live.Select((node, i) => (node, i)).ToDictionary(pair => pair.node, pair => pair.i);
        var nodes = live.Select(node => Node.Of(node.Op, node.Value, node.Label, [.. node.Operands.Select(operand => index[operand])]));
        return (new(nodes.ToEquatable(), live.Select(node => node.Name).ToEquatable()), formulas.Select(root => index[root]));
    }

    /// <summary>Rebuilds the nodes in a graph, with each leaf replaced by what <paramref name="leaf"/> gives for it.</summary>
    public List<Expr> Restore(Graph graph, Func<Node, Expr?> leaf)
    {
        var built = new List<Expr>(Nodes.Count);
        foreach (var node in Nodes)
        {
            var made = node.Operands.Count == 0
                ? leaf(node) ?? graph.Leaf(node.Op, node.Value, node.Label)
                : graph.Make(node.Op, node.Label, [.. node.Operands.Select(id => built[id])]);
            built.Add(made.Named(Names[built.Count]));
        }

        return built;
    }
}
