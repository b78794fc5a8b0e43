using System.Diagnostics;
using System.Runtime;
using Vklb.Cli.Cases;
using Vklb.Cli.Output;
using Vklb.Stepping;

namespace Vklb.Cli.Runs;

/// <summary>Takes a started case to its end, with its frames and checkpoints, and leaves its results however it ends.</summary>
internal sealed class Run(Case subject, Solver solver, Journal journal, string folder, Terminal terminal)
{
    private readonly Recorder recorder = new(subject, solver, journal, folder);
    private readonly Stopwatch sinceCheckpoint = Stopwatch.StartNew();

    public Outcome Execute()
    {
        recorder.Open();
        if (journal.History.Count == 0)
            recorder.Record();
        try
        {
            if (!(terminal.IsInteractive ? ProgressBar.Show(subject.Name, Advance) : Advance(_ => { })))
            {
                SaveCheckpoint();
                Summarise("interrupted", null);
                return Outcome.Interrupted(
                    $"interrupted at t = {solver.Clock.Time:G6}{(subject.CheckpointMinutes is null ? "" : "; go on with --resume")}");
            }
        }
        catch (Exception error) when (error is InadmissibleStateException or SetupException)
        {
            recorder.ChooseScale();
            recorder.Finish("last-good");
            Summarise("failed", error as InadmissibleStateException);
            return error is SetupException inflow
                ? Outcome.Of(subject.Settings.Fault(inflow.Key, inflow.Reason))
                : Outcome.Inadmissible(
                    $"{error.Message}. The last good state, at t = {solver.Clock.Time:G6}, is in {Path.Combine(folder, "last-good.*")}. {Advice()}");
        }

        recorder.ChooseScale();
        SaveCheckpoint();
        recorder.Finish("final");
        Summarise("done", null).Print(terminal.Results);
        terminal.Results.WriteLine($"  results in {folder}");
        return Outcome.Done;
    }

    /// <summary>Returns false if it was interrupted.</summary>
    private bool Advance(Action<double> report)
    {
        Span<double> flags = stackalloc double[2];
        var start = solver.Clock.Time;
        for (var stop = recorder.NextStop; solver.Clock.Time < subject.End;)
        {
            // Ranks get their signals and read their clocks apart, so they agree on what to do.
            (flags[0], flags[1]) = (terminal.Interrupt.IsCancellationRequested
                ? 1
                : 0, sinceCheckpoint.Elapsed.TotalMinutes >= subject.CheckpointMinutes ? 1 : 0);
            solver.Domain.Ranks.Max(flags);
            if (flags[0] > 0)
                return false;
            if (flags[1] > 0)
                SaveCheckpoint();

            var (began, compiling) = (Stopwatch.GetTimestamp(), JitInfo.GetCompilationTime(currentThread: true));
            solver.StepToward(stop);
            journal.SteppingSeconds += Math.Max(
                0, (Stopwatch.GetElapsedTime(began) - (JitInfo.GetCompilationTime(currentThread: true) - compiling)).TotalSeconds);
            report((solver.Clock.Time - start) / (subject.End - start));
            if (solver.Clock.Time >= stop)
            {
                recorder.Record();
                stop = recorder.NextStop;
            }
        }

        return true;
    }

    private string Advice() => !solver.Method.IsLimited ? "Try --default-scheme, or a lower scheme.cfl."
        : solver.Method.Scheme.Floor is null ? "Try a lower scheme.cfl, or set scheme.floor to go on at the cost of conservation."
        : "Try a lower scheme.cfl.";

    private void SaveCheckpoint()
    {
        if (subject.CheckpointMinutes is not null)
            Checkpoint.Write(Path.Combine(folder, Checkpoint.FileName), subject, solver, journal);
        sinceCheckpoint.Restart();
    }

    private Summary Summarise(string status, InadmissibleStateException? failure)
    {
        var errors = status == "done" && subject.Exact is { } exact && exact.HoldsAt(solver.Clock.Time) ? exact.Compare(solver) : null;
        using var process = Process.GetCurrentProcess();
        Span<double> peak = [process.PeakWorkingSet64];
        solver.Domain.Ranks.Max(peak);
        var summary = new Summary(subject, solver, journal, status, recorder.RecordHistory(), errors, peak[0]);
        if (terminal.IsRoot)
            AtomicFile.Write(Path.Combine(folder, "summary.json"), stream => summary.Write(stream, failure));
        return summary;
    }
}
