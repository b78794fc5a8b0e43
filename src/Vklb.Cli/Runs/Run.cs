using System.Diagnostics;
using System.Runtime;
using Vklb.Cli.Cases;
using Vklb.Cli.Output;
using Vklb.Stepping;

namespace Vklb.Cli.Runs;

/// <summary>
/// Takes a started case to its end, with its frames and checkpoints, and leaves its results however it ends.
/// </summary>
internal sealed class Run(Case subject, Solver solver, Journal journal, string folder, Terminal terminal) : IDisposable
{
    private readonly Recorder recorder = new(subject, solver, journal, folder);
    private readonly GaugeRecorder gauges = new(subject, solver, folder);
    private readonly Stopwatch sinceCheckpoint = Stopwatch.StartNew();

    /// <summary>What is due between two steps. A later one here overrules an earlier.</summary>
    private enum Due
    {
        Nothing,
        Checkpoint,
        Pause,
        Interrupt,
    }

    /// <summary>Whether the run has had all the wall time that it was given.</summary>
    public Func<bool> IsOutOfTime { get; init; } = () => false;

    public Outcome Execute()
    {
        recorder.Open();
        gauges.Open(note => terminal.Messages.WriteLine($"note: {note}"));
        if (journal.History.Count == 0)
            recorder.Record();
        try
        {
            return (terminal.IsInteractive ? ProgressBar.Show(subject.Name, Advance) : Advance(_ => { })) switch
            {
                Due.Interrupt => Interrupt(),
                Due.Pause => Pause(),
                _ => Finish(),
            };
        }
        catch (Exception error) when (error is InadmissibleStateException or SetupException)
        {
            return Fail(error);
        }
    }

    public void Dispose() => gauges.Dispose();

    /// <summary>Steps to the end, or returns why it stopped short.</summary>
    private Due Advance(Action<double> report)
    {
        var (clock, start) = (solver.Clock, solver.Clock.Time);
        for (var stop = recorder.NextStop; clock.Time < subject.End;)
        {
            // The gauges have a row for the end of each step, so frames and resumes leave no mark on them.
            if (clock.Time == clock.Reached)
                gauges.Record();
            var due = Agree(hasAdvanced: clock.Time > start);
            if (due >= Due.Pause)
                return due;
            if (due == Due.Checkpoint)
                SaveCheckpoint();

            StepToward(clock.Reached > clock.Time ? Math.Min(clock.Reached, stop) : stop);
            report((clock.Time - start) / (subject.End - start));
            if (clock.Time >= stop)
            {
                recorder.Record();
                stop = recorder.NextStop;
            }
        }

        return Due.Nothing;
    }

    /// <summary>Ranks get their signals and read their clocks apart, so they agree on what to do.</summary>
    private Due Agree(bool hasAdvanced)
    {
        var own = terminal.Interrupt.IsCancellationRequested ? Due.Interrupt
            : terminal.Pause.IsCancellationRequested || (hasAdvanced && IsOutOfTime()) ? Due.Pause
            : sinceCheckpoint.Elapsed.TotalMinutes >= subject.CheckpointMinutes ? Due.Checkpoint
            : Due.Nothing;
        Span<double> due = [(int)own];
        solver.Domain.Ranks.Max(due);
        return (Due)due[0];
    }

    private void StepToward(double target)
    {
        var (began, compiled) = (Stopwatch.GetTimestamp(), JitInfo.GetCompilationTime(currentThread: true));
        solver.StepToward(target);
        var compiling = JitInfo.GetCompilationTime(currentThread: true) - compiled;
        journal.SteppingSeconds += Math.Max(0, (Stopwatch.GetElapsedTime(began) - compiling).TotalSeconds);
    }

    private Outcome Finish()
    {
        gauges.Record();
        recorder.ChooseScale();
        if (subject.CheckpointMinutes is not null)
            SaveCheckpoint();
        gauges.Draw();
        recorder.Finish("final");
        Summarise("done", null).Print(terminal.Results);
        terminal.Results.WriteLine($"  results in {folder}");
        return Outcome.Done;
    }

    /// <summary>A pause is of no use without a checkpoint, so it gets one even if the case has none.</summary>
    private Outcome Pause()
    {
        SaveCheckpoint();
        gauges.Draw();
        Summarise("paused", null);
        terminal.Results.WriteLine(
            $"{subject.Name}: paused at t = {solver.Clock.Time:G6} of {subject.End}; go on with --resume");
        return Outcome.Done;
    }

    private Outcome Interrupt()
    {
        var isSaved = subject.CheckpointMinutes is not null;
        if (isSaved && solver.Domain.Ranks.Count > 1)
        {
            terminal.Messages.WriteLine("writing a checkpoint; if the launcher ends the job first, the last one stays. "
                + "SIGUSR1 to the launcher, or --max-minutes, leaves it time");
        }

        if (isSaved)
            SaveCheckpoint();
        gauges.Save();
        Summarise("interrupted", null);
        return Outcome.Interrupted(
            $"interrupted at t = {solver.Clock.Time:G6}{(isSaved ? "; go on with --resume" : "")}");
    }

    private Outcome Fail(Exception error)
    {
        gauges.Draw();
        recorder.ChooseScale();
        recorder.Finish("last-good");
        Summarise("failed", error as InadmissibleStateException);
        return error is SetupException side
            ? Outcome.Of(subject.Settings.Fault(side.Key, side.Reason))
            : Outcome.Inadmissible($"{error.Message}. The last good state, at t = {solver.Clock.Time:G6}, "
                + $"is in {Path.Combine(folder, "last-good.*")}. {Advice()}");
    }

    private string Advice() => solver.Method switch
    {
        { IsLimited: false } => "Try --default-scheme, or a lower scheme.cfl.",
        { Scheme.Floor: null } => "Try a lower scheme.cfl, or set scheme.floor to go on at the cost of conservation.",
        _ => "Try a lower scheme.cfl.",
    };

    private void SaveCheckpoint()
    {
        gauges.Save();
        Checkpoint.Write(Path.Combine(folder, Checkpoint.FileName), subject, solver, journal);
        sinceCheckpoint.Restart();
    }

    private Summary Summarise(string status, InadmissibleStateException? failure)
    {
        var errors = status == "done" && subject.Exact is { } exact && exact.HoldsAt(solver.Clock.Time)
            ? exact.Compare(solver)
            : null;
        using var process = Process.GetCurrentProcess();
        Span<double> peak = [process.PeakWorkingSet64];
        solver.Domain.Ranks.Max(peak);
        var summary = new Summary(subject, solver, journal, status, recorder.RecordHistory(), errors, peak[0]);
        if (terminal.IsRoot)
            AtomicFile.Write(Path.Combine(folder, "summary.json"), stream => summary.Write(stream, failure));
        return summary;
    }
}
