using Vklb.Laws;
using Vklb.Stepping;

namespace Vklb.Schemes.Limited;

/// <summary>Chooses the length of each step, from the fastest wave and the largest diffusivity.</summary>
internal sealed class Pace(Workspace run)
{
    /// <summary>The most by which a step may pass the last.</summary>
    private const double Growth = 1.3;

    /// <summary>
    /// A step is taken again if the diffusivity that it meets would have made it this many times shorter.
    /// </summary>
    private const double Slack = 1.08;

    private readonly double[] spacings =
        [.. Enumerable.Range(0, run.Law.Dimensions).Select(axis => run.Grid.SpacingAlong(axis) / Narrowing(run.Grid))];

    /// <summary>In cells of the shortest side.</summary>
    public double TopSpeed { get; set; }

    /// <summary>The largest that the last step met.</summary>
    public double Diffusivity { get; set; }

    /// <summary>
    /// The steps in a unit of time. Waves are stable up to a cfl of 1 over the number of axes in a pass, and diffusion
    /// up to 2νΔt Σ 1/Δx² = 1. The two share the part of that which the cfl allows.
    /// </summary>
    public static double Rate(Method method, ReadOnlySpan<double> spacings, double topSpeed, double diffusivity)
    {
        var (shortest, sum) = (double.PositiveInfinity, 0.0);
        foreach (var spacing in spacings)
            (shortest, sum) = (Math.Min(shortest, spacing), sum + (1 / (spacing * spacing)));
        var mean = method.Scheme.Split ? 1 / (shortest * shortest) : sum / spacings.Length;
        return ((topSpeed / shortest) + (diffusivity > 0 ? 2 * diffusivity * mean : 0)) / method.Cfl;
    }

    /// <summary>The first step is half as long, since a jump makes waves that are faster than any cell's.</summary>
    public double Length(double target, double diffusivity)
    {
        if (run.Method.Scheme.LatticeSpeed is { } given)
            return run.Grid.ShortestSpacing / given;
        var (clock, rate) = (run.Clock, Rate(diffusivity));
        var length = clock.Taken == 0 ? 0.5 / rate : Math.Min(1 / rate, Growth * clock.StepLength);
        return Math.Min(length, clock.LongestStep(target, rate, Growth));
    }

    public bool IsTooLong(double length, double diffusivity) =>
        run.Method.Scheme.LatticeSpeed is null && length * Rate(diffusivity) > Slack;

    /// <summary>
    /// Halving ends at this length, or a run that cannot get past some time would creep toward it for ever.
    /// </summary>
    public double Shortest(double length) => Math.Min(1 / Rate(Diffusivity), run.Clock.Reached + length) / 1024;

    /// <summary>
    /// The cell at the centre of a sphere has so much face for its volume that it steps like one two thirds as wide.
    /// </summary>
    private static double Narrowing(Grid grid) => Math.Max(1, grid.Area(grid.Radius(1)) / grid.MeanArea(0) / 2);

    private double Rate(double diffusivity) => Rate(run.Method, spacings, TopSpeed, diffusivity);
}
