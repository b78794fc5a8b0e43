using Vklb.Cli.Solutions;
using Vklb.Stepping;

namespace Vklb.Cli.Cases;

/// <summary>A case as the command line asks for it.</summary>
/// <param name="Source">A file, or the name of a built-in case.</param>
internal sealed record CaseRequest(string Source)
{
    public IReadOnlyList<string> Changes { get; init; } = [];

    public bool DefaultScheme { get; init; }

    public int? Cells { get; init; }

    public string? Folder { get; init; }

    public bool Force { get; init; }

    public CaseRequest With(params string[] changes) => this with { Changes = [.. Changes, .. changes] };
}

/// <summary>What to write.</summary>
/// <param name="Every">The time between frames, if there are any.</param>
/// <param name="Formats">Some of csv, vtk, png and gif.</param>
/// <param name="Plotted">Which of the law's columns the pictures show.</param>
/// <param name="Range">A fixed scale for them.</param>
internal sealed record OutputOptions(double? Every, string[] Formats, int[] Plotted, Interval? Range)
{
    public Gauge[] Gauges { get; init; } = [];
}

internal readonly record struct Interval(double Low, double High);

/// <summary>A case, read and checked.</summary>
/// <param name="CheckpointMinutes">Null if none are written.</param>
internal sealed record Case(
    string Name, Settings Settings, Problem Problem, double End,
    OutputOptions Output, Solution? Exact, double? CheckpointMinutes)
{
    public Solver Start(Machine machine) => Settings.Placing(() => new Solver(Problem, machine));
}
