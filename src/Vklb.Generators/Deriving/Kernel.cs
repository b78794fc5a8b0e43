using Vklb.Generators.Algebra;

namespace Vklb.Generators.Deriving;

/// <summary>A generated method: a loop over the cells of a row.</summary>
internal sealed class Kernel
{
    public Kernel(IEnumerable<Step> steps)
    {
        Step[] all = [.. steps];
        var settled = Rounding.Settle([.. all.SelectMany(step => step.Roots)]);
        Steps = [.. all.Select(step => step.Select(settled))];
    }

    public Kernel(string comment, IEnumerable<Expr> values)
        : this([Store.Output(comment, 0, values)])
    {
    }

    public Step[] Steps { get; }

    /// <summary>The rows that it works on beside its input and output, in the order that the runtime lists them.</summary>
    public IReadOnlyList<Place> Places { get; init; } = [];

    /// <summary>The places that a step touches here first, whose later rows are fetched ahead; and the variables in each.</summary>
    public (IReadOnlyList<Place> Places, int Variables) Prefetched { get; init; } = ([], 0);
}

/// <summary>A row of cells that a kernel reads or writes, perhaps seen from some cells further along.</summary>
internal sealed record Place(string Name, int Shift = 0)
{
    public static readonly Place Input = new("input"), Output = new("output");

    public string Code => Shift == 0 ? Name : FormattableString.Invariant($"Unsafe.Add(ref {Name}, {Shift})");

    public Expr Load(Graph graph, int row) => this == Input ? graph.Input(row) : graph.Leaf(Op.Input, row, Code);
}
