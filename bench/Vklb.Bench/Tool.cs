using System.Diagnostics;
using System.Text.Json;

namespace Vklb.Bench;

/// <summary>Runs programs apart, for what only a whole process shows.</summary>
internal static class Tool
{
    public static string[] Vklb => ["dotnet", Path.Combine(AppContext.BaseDirectory, "vklb.dll")];

    /// <summary>The standard output, and the seconds that it took.</summary>
    public static (string Output, double Seconds) Run(Report report, params string[] command)
    {
        var start = new ProcessStartInfo(command[0],
            command[1..])
        { WorkingDirectory = report.Scratch.FullName, RedirectStandardOutput = true, RedirectStandardError = true };
        start.Environment["XDG_CACHE_HOME"] = report.Scratch.FullName;
        var watch = Stopwatch.StartNew();
        using var process = Process.Start(start)!;
        var (errors, output) = (process.StandardError.ReadToEndAsync(), process.StandardOutput.ReadToEnd());
        process.WaitForExit();
        return process.ExitCode == 0
            ? (output, watch.Elapsed.TotalSeconds)
            : throw new InvalidOperationException($"{command[0]} failed: {errors.Result}");
    }

    /// <summary>
    /// Runs a workload for about a number of steps, and gives its rate and the largest rank's peak memory.
    /// </summary>
    public static (double Rate, double Bytes) Measure(
        Report report, Workload workload, int steps, params string[] launcher)
    {
        var request = workload.Request.With($"time.end={steps * 0.1 / workload.Cells}");
        Run(report, [.. launcher, .. Vklb, "run", request.Source,
            "--default-scheme", "--threads", "1", "--out", "run", "--force",
            .. request.Changes.SelectMany(change => new[] { "--set", change })]);
        using var summary =
            JsonDocument.Parse(File.ReadAllText(Path.Combine(report.Scratch.FullName, "run", "summary.json")));
        return (summary.RootElement.GetProperty("cell_updates_per_second").GetDouble() / 1e6,
            summary.RootElement.GetProperty("peak_memory_bytes").GetDouble());
    }
}
