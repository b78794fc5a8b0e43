namespace Vklb.Stepping;

/// <summary>
/// Keeps the time. What a run shows lies within its last step, or else beyond it, at the end of a short step that is
/// not kept.
/// </summary>
internal sealed class Clock(Problem problem)
{
    /// <summary>How many numbers it saves.</summary>
    public const int Numbers = 6;

    private readonly bool isDriven = problem.IsDriven;
    private double started;

    /// <summary>The length of the run, as far as it is known.</summary>
    private double horizon = problem.Horizon;

    /// <summary>The time that the run shows.</summary>
    public double Time { get; set; }

    /// <summary>The steps that have been kept.</summary>
    public long Taken { get; private set; }

    /// <summary>The time at the end of the last of them.</summary>
    public double Reached { get; private set; }

    /// <summary>Its Δt.</summary>
    public double StepLength { get; private set; }

    public bool ShowsShortStep => Time > Reached;

    /// <summary>The steps that lead to <see cref="Time"/>.</summary>
    public long Steps => Taken + (ShowsShortStep ? 1 : 0);

    /// <summary>The weight of a block's state in what is shown. The rest is its other field.</summary>
    public double Fraction => ShowsShortStep ? 0 : Time == Reached ? 1 : (Time - started) / StepLength;

    public void EndStep(double length)
    {
        started = Reached;
        StepLength = length;
        Reached += length;
        Taken++;
    }

    /// <summary>
    /// Waves at rest set no time scale, yet a source or an inflow can start them. Steps then begin short and grow.
    /// </summary>
    /// <param name="target">Where the run is going.</param>
    /// <param name="rate">The steps in a unit of time that the waves ask for.</param>
    /// <param name="growth">The most by which a step may pass the last.</param>
    /// <returns>The longest step allowed on that account.</returns>
    public double LongestStep(double target, double rate, double growth)
    {
        if (problem.Horizon == 0)
            horizon = Math.Max(horizon, target);
        if (!isDriven && rate > 0)
            return double.PositiveInfinity;
        var whileStill = 64 * horizon * rate < 1 ? horizon / (Taken > 0 ? 256 : 4096) : double.PositiveInfinity;
        return Taken > 0 ? Math.Min(growth * StepLength, whileStill) : whileStill;
    }

    /// <summary>The order of these is part of the checkpoint format.</summary>
    public double[] Save() => [Time, Taken, started, Reached, StepLength, horizon];

    public void Restore(ReadOnlySpan<double> saved)
    {
        Time = saved[0];
        Taken = (long)saved[1];
        started = saved[2];
        Reached = saved[3];
        StepLength = saved[4];
        horizon = saved[5];
    }
}
