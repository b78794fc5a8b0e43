using System.Runtime.InteropServices;
using Vklb.CodeGeneration;
using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>Keeps the time, and chooses Λ and the lattice speed ξ = Δx/Δt for each step.</summary>
internal sealed class Clock
{
    /// <summary>The limited scheme holds Λ this much high, so that most steps need one set of equilibria and not two.</summary>
    private const double Headroom = 1.01;

    private readonly Problem problem;
    private readonly Method method;
    private readonly bool isDriven;
    private Reading now;

    public Clock(Problem problem, Method method)
    {
        (this.problem, this.method) = (problem, method);
        isDriven = problem.Law.Description.HasSource || problem.Sides.Any(side => side.Kind == BoundaryKind.Inflow);
        (Constants, Before) = (new(problem.Law.Parameters, method.Series), new(problem.Law.Parameters, method.Series));
        now.Horizon = problem.Horizon;
    }

    /// <summary>The time that the run shows, which lies within its last step.</summary>
    public double Time => now.Time;

    public long Steps => (long)now.Steps;

    /// <summary>The time at the end of the last step.</summary>
    public double Reached => now.Reached;

    /// <summary>Δt of the step under way, or else of the last one.</summary>
    public double StepLength => now.StepLength;

    public double TopSpeed => now.TopSpeed;

    /// <summary>The share of the last step that comes before <see cref="Time"/>.</summary>
    public double Fraction => now.Time >= now.Reached ? 1 : (now.Time - now.Started) / now.StepLength;

    public KernelConstants Constants { get; }

    /// <summary>The constants that streamed the stored populations.</summary>
    public KernelConstants Before { get; }

    /// <summary>The largest speed of any cell.</summary>
    public ref double CellSpeed => ref now.CellSpeed;

    /// <summary>The largest speed between neighbours, where that is well above any cell's own; else 0.</summary>
    public ref double HiddenSpeed => ref now.HiddenSpeed;

    /// <summary>The steepest variation in the last step, which scales the smoothness sensor.</summary>
    public ref double Steepest => ref now.Steepest;

    /// <summary>The largest value of the law's mass, when the grid was last probed.</summary>
    public ref double LargestMass => ref now.LargestMass;

    /// <summary>Everything that a checkpoint must keep, as numbers.</summary>
    public double[] Save() => [.. Numbers, .. Constants.Parameters, .. problem.Law.GridMaxima];

    public void Restore(ReadOnlySpan<double> saved)
    {
        saved[..Numbers.Length].CopyTo(Numbers);
        saved.Slice(Numbers.Length, Constants.Parameters.Length).CopyTo(Constants.Parameters);
        saved[^problem.Law.GridMaxima.Length..].CopyTo(problem.Law.GridMaxima);
        if (Steps > 0)
            method.SetSpeeds(Constants, now.TopSpeed, now.LatticeSpeed);
    }

    /// <summary>Shows the state at a time, or at the end of the last step if that is sooner.</summary>
    public void Show(double time) => now.Time = Math.Min(time, now.Reached);

    public void BeginStep(double target)
    {
        var (spacing, needed) = (problem.Grid.Spacing, Math.Max(now.CellSpeed, now.HiddenSpeed));
        var holds = CanHold(needed);
        if (method.Scheme.LatticeSpeed is { } given)
            now.TopSpeed = given / method.SpeedRatio;
        else if (!holds)
            now.TopSpeed = method.IsLimited ? needed * Headroom : needed;
        now.LatticeSpeed = now.TopSpeed * method.SpeedRatio;

        // Waves at rest set no time scale, yet a source or an inflow can start them. Steps then begin short and grow.
        if (problem.Horizon == 0)
            now.Horizon = Math.Max(now.Horizon, target);
        if (method.Scheme.LatticeSpeed is null && (isDriven || needed == 0))
        {
            var isStill = 64 * now.Horizon * now.LatticeSpeed < spacing;
            var longest = Math.Min(Steps > 0 ? 1.2 * now.StepLength : double.PositiveInfinity, isStill
                ? now.Horizon / (Steps > 0 ? 256 : 4096)
                : double.PositiveInfinity);
            now.LatticeSpeed = Math.Max(now.LatticeSpeed, spacing / longest);
        }

        now.StepLength = spacing / now.LatticeSpeed;
        Before.CopyFrom(Constants);
        if (!holds)
            problem.Law.Parameters.CopyTo(Constants.Parameters, 0);
        method.SetSpeeds(Constants, now.TopSpeed, now.LatticeSpeed);
    }

    public void EndStep() => (now.Started, now.Reached, now.Steps) = (now.Reached, now.Reached + now.StepLength, now.Steps + 1);

    /// <summary>The limited scheme keeps Λ and the grid maxima while all are close to what is wanted, and then renews them together.</summary>
    private bool CanHold(double needed)
    {
        var (held, wanted) = (Constants.Parameters, problem.Law.Parameters);
        for (var i = 0; i < held.Length; i++)
        {
            if (Math.Abs(held[i] - wanted[i]) > (Headroom - 1) * Math.Abs(wanted[i]))
                return false;
        }

        return method.IsLimited && Steps > 0
            && (method.Scheme.LatticeSpeed is not null || (needed <= now.TopSpeed && now.TopSpeed <= needed * Headroom * Headroom));
    }

    private Span<double> Numbers => MemoryMarshal.Cast<Reading, double>(new Span<Reading>(ref now));

    /// <summary>The order of these fields is part of the checkpoint format.</summary>
    [StructLayout(LayoutKind.Sequential)]
    private struct Reading
    {
        public double Time, Steps, Started, Reached, StepLength, Horizon, TopSpeed, LatticeSpeed, CellSpeed, HiddenSpeed, Steepest,
            LargestMass;
    }
}
