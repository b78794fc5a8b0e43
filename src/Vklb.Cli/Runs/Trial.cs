using System.Diagnostics;
using Vklb.Cli.Cases;
using Vklb.Cli.Solutions;
using Vklb.Stepping;

namespace Vklb.Cli.Runs;

/// <summary>A case run to its end in memory, for a study. It keeps its solver until it is disposed of.</summary>
internal sealed class Trial : IDisposable
{
    public Trial(CaseRequest request, Machine machine)
    {
        Case = CaseReader.Read(request, machine);
        Solver = Case.Start(machine);
        var watch = Stopwatch.StartNew();
        try
        {
            while (Solver.Clock.Time < Case.End)
                Solver.StepToward(Case.End);
        }
        catch (InadmissibleStateException error)
        {
            Failure = error;
        }

        Seconds = watch.Elapsed.TotalSeconds;
    }

    public Case Case { get; }

    public Solver Solver { get; }

    public double Seconds { get; }

    public InadmissibleStateException? Failure { get; }

    /// <summary>The error of the first variable that the case's solution gives; null if the run failed.</summary>
    public Error? Error => Failure is null && Case.Exact is { } exact && exact.HoldsAt(Case.End) ? exact.Compare(Solver)[0] : null;

    public void Dispose() => Solver.Dispose();
}
