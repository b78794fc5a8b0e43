using Vklb.Cli.Cases;

namespace Vklb.Cli.Runs;

/// <summary>A numbered frame, with its VTK file if it has one.</summary>
internal sealed record Frame(double Time, string Vtk);

/// <summary>What a run has recorded so far, beside the solution. A checkpoint keeps it.</summary>
internal sealed class Journal
{
    public double SteppingSeconds { get; set; }

    public List<Frame> Frames { get; init; } = [];

    /// <summary>The rows of history.csv: the time, each total, then the least of each bounded quantity.</summary>
    public List<double[]> History { get; init; } = [];

    /// <summary>The scale of the frames' pictures, once one has been drawn; else empty.</summary>
    public Interval[] Scale { get; set; } = [];
}
