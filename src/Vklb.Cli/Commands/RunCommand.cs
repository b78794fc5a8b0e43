using System.Diagnostics;
using Vklb.Cli.Cases;
using Vklb.Cli.Output;
using Vklb.Cli.Plots;
using Vklb.Cli.Runs;

namespace Vklb.Cli.Commands;

internal static class RunCommand
{
    /// <summary>Nothing in the results folder is touched until the case is known to start.</summary>
    public static Outcome Execute(CaseRequest request, bool resume, double minutes, Terminal terminal)
    {
        var watch = Stopwatch.StartNew();
        if (terminal.IsRoot)
            Canvas.WarmUp();
        var subject = CaseReader.Read(request, terminal.Machine);
        var path = ResultsFolder.PathOf(subject, request);
        var checkpoint = Path.Combine(path, Checkpoint.FileName);
        if (resume && Checkpoint.HasPapersCleaning(checkpoint, subject))
        {
            terminal.Messages.WriteLine("note: going on with robust_cleaning = 0, as the checkpoint has it");
            subject = CaseReader.Read(request.With($"{SchemeReader.RobustCleaning}=0"), terminal.Machine);
        }

        terminal.Warn(subject.Settings.Warnings);
        using var solver = subject.Start(terminal.Machine);
        var journal = resume ? Checkpoint.Restore(checkpoint, subject, solver) : new();

        Span<double> interrupted = [terminal.Interrupt.IsCancellationRequested ? 1 : 0];
        terminal.Machine.Ranks.Max(interrupted);
        if (interrupted[0] > 0)
            return Outcome.Interrupted("interrupted before the first step");

        using var folder = terminal.IsRoot ? new ResultsFolder(subject, request, resume) : null;
        if (folder is not null && !resume)
            SetAsideUnfinished(folder, terminal);
        if (folder is not null && resume
            && Directory.EnumerateFiles(path, $"{Checkpoint.FileName}*{AtomicFile.Suffix}").Any())
            terminal.Messages.WriteLine(
                $"note: a later checkpoint was cut short; going on from t = {solver.Clock.Time:G6}");
        var kept = Enumerable.Range(0, journal.Frames.Count).Select(Recorder.FrameName).ToHashSet();
        folder?.Clear(subject, name => !name.EndsWith(AtomicFile.Suffix, StringComparison.Ordinal) && resume
            && (name is Checkpoint.FileName or GaugeTable.FileName or GaugeTable.PlacesName
                || kept.Contains(name.Split('.')[0])));
        terminal.Machine.Ranks.Max([0.0]);

        if (terminal.IsRoot)
            terminal.Warn(StabilityCommand.Warnings(subject, request, solver));
        using var run = new Run(subject, solver, journal, path, terminal)
        {
            IsOutOfTime = () => watch.Elapsed.TotalMinutes >= minutes,
        };
        return run.Execute();
    }

    /// <summary>Forgetting --resume should not cost a night's work.</summary>
    private static void SetAsideUnfinished(ResultsFolder folder, Terminal terminal)
    {
        if (!File.Exists(folder[Checkpoint.FileName])
            || (File.Exists(folder["summary.json"])
                && File.ReadAllText(folder["summary.json"]).Contains("\"status\": \"done\"")))
            return;
        File.Move(folder[Checkpoint.FileName], folder["unfinished.vklb"], overwrite: true);
        if (File.Exists(folder[GaugeTable.FileName]) && folder.IsRunFile(GaugeTable.FileName))
            File.Move(folder[GaugeTable.FileName], folder["unfinished-gauges.csv"], overwrite: true);
        terminal.Messages.WriteLine(
            $"note: starting again; the checkpoint of the unfinished run is kept as {folder["unfinished.vklb"]}");
    }
}
