using Vklb.Blocks;
using Vklb.Lanes;
using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>A way of stepping. Every rank makes the same calls.</summary>
internal interface IScheme
{
    Census Census { get; }

    /// <summary>
    /// Prepares the first step, once the census has found the initial state admissible. It is given a sample of that.
    /// </summary>
    void Start(double[][] states);

    /// <summary>
    /// Takes a step from the time that the clock has reached, or gets ready to show the target if that is near.
    /// </summary>
    void Advance(double target);

    /// <summary>The numbers that it needs to go on, beside the clock and the cells.</summary>
    double[] Save();

    /// <summary>Goes back to saved numbers, once the clock has. It is handed the work of reading the cells.</summary>
    void Restore(ReadOnlySpan<double> saved, Action readCells);
}

/// <summary>What a scheme works with.</summary>
internal sealed record Workspace(Problem Problem, Method Method, Domain Domain, Team Team, RowLoops Loops, Arena Arena)
{
    public Law Law => Problem.Law;

    public Grid Grid => Problem.Grid;

    public Clock Clock { get; } = new(Problem);

    public Repairs Repairs { get; } = new(Problem, Domain);
}
