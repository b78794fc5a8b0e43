namespace Vklb.Stepping;

/// <summary>The constants of the limited scheme. The generator compiles this file too.</summary>
internal static class Limiter
{
    /// <summary>The ratios of third to lower differences at which a cell is wholly smooth and wholly rough.</summary>
    public const double Smooth = 0.1, Rough = 0.7;

    /// <summary>The difference behind a population bounds its excess more loosely than the one ahead, as in any TVD limiter.</summary>
    public const double Upstream = 1.5;

    public const double DampingShare = 0.06;

    /// <summary>
    /// The share of a variable's own differences in the size that they are judged against. Without it a cell at the foot of a jump
    /// from nothing would seem far steeper than any other.
    /// </summary>
    public const double OwnVariation = 0.05;

    public const double LeastSize = 1e-280;

    /// <summary>Variation below this share of the grid's steepest counts as smooth, so that tails and noise are not limited.</summary>
    public static double SensorFloor(double steepest) => (2e-3 * steepest) + 1e-14;
}
