using Vklb.Generators.Algebra;

namespace Vklb.Generators.Deriving;

/// <summary>What a kernel does to each cell of a row.</summary>
internal abstract record Step
{
    public abstract IEnumerable<Expr> Roots { get; }

    public abstract Step Select(Func<Expr, Expr> map);
}

/// <summary>Writes consecutive output rows.</summary>
internal sealed record Store(string Comment, int FirstRow, IReadOnlyList<Expr> Values) : Step
{
    public override IEnumerable<Expr> Roots => Values;

    public override Step Select(Func<Expr, Expr> map) => this with { Values = [.. Values.Select(map)] };
}

/// <summary>Runs once for each coefficient of the series after its first. The degree is chosen at run time, so it stays a loop.</summary>
internal sealed record SeriesLoop(string Comment, IReadOnlyList<(string Name, Expr First, Expr Next)> Variables) : Step
{
    /// <summary>The name of the coefficient within the loop.</summary>
    public const string Coefficient = "coefficient";

    public override IEnumerable<Expr> Roots => Variables.SelectMany(variable => new[] { variable.First, variable.Next });

    public override Step Select(Func<Expr, Expr> map) =>
        this with { Variables = [.. Variables.Select(variable => (variable.Name, map(variable.First), map(variable.Next)))] };
}

/// <summary>A generated method: a loop over the cells of a row.</summary>
internal sealed class Kernel
{
    public Kernel(IEnumerable<Step> steps)
    {
        Step[] all = [.. steps];
        var reciprocals = new Reciprocals(all.SelectMany(step => step.Roots));
        Steps = [.. all.Select(step => step.Select(reciprocals.Share))];
    }

    public Kernel(string comment, IEnumerable<Expr> values)
        : this([new Store(comment, 0, [.. values])])
    {
    }

    public Step[] Steps { get; }

    /// <summary>
    /// For a kernel that is the first to read its cells in a step, how many rows each has; it fetches those of later cells.
    /// </summary>
    public int PrefetchedRows { get; init; }

    /// <summary>Whether its output is laid out like its input, and is fetched ahead too.</summary>
    public bool WritesState { get; init; }
}
