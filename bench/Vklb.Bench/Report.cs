namespace Vklb.Bench;

/// <summary>The settings of one benchmark run, and its Markdown tables, which go to the console and to a file.</summary>
internal sealed class Report(string folder) : IDisposable
{
    private readonly StreamWriter file = new(Path.Combine(Directory.CreateDirectory(folder).FullName, "report.md")) { AutoFlush = true };

    public string? AthenaGas { get; init; }

    public string? AthenaMhd { get; init; }

    public required string Launcher { get; init; }

    public string Folder => folder;

    /// <summary>A folder for what the measured programs write. It is removed at the end.</summary>
    public DirectoryInfo Scratch { get; } = Directory.CreateTempSubdirectory("vklb-bench-");

    public void Table(string title, params string[] header)
    {
        Line($"\n## {title}\n");
        Row(header);
        Row([.. header.Select(_ => "---")]);
    }

    public void Row(params object[] cells) => Line($"| {string.Join(" | ", cells.Select(cell => cell is double value ? (value >= 100 ? $"{value:F0}" : $"{value:G3}") : cell))} |");

    public void Line(string text)
    {
        Console.WriteLine(text);
        file.WriteLine(text);
    }

    public void Dispose()
    {
        file.Dispose();
        Scratch.Delete(recursive: true);
    }
}
