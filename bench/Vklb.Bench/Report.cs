using Vklb.Cli.Output;

namespace Vklb.Bench;

/// <summary>The settings of one benchmark run, and its tables.</summary>
internal sealed class Report(string folder) : MarkdownReport(folder), IDisposable
{
    public string? AthenaGas { get; init; }

    public string? AthenaMhd { get; init; }

    public required string Launcher { get; init; }

    /// <summary>A folder for what the measured programs write. It is removed at the end.</summary>
    public DirectoryInfo Scratch { get; } = Directory.CreateTempSubdirectory("vklb-bench-");

    public void Dispose() => Scratch.Delete(recursive: true);
}
