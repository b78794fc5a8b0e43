using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>The speeds that the limited scheme lets a cell reach in one step before it falls back.</summary>
/// <param name="Top">The grid's largest before the step.</param>
/// <param name="FullMass">The mass from which a cell has its full allowance, or 0 if all have.</param>
internal readonly record struct SpeedLimits(double Top, double FullMass)
{
    /// <summary>The share of the top speed by which a cell may pass it.</summary>
    public const double Allowance = 0.1;

    /// <summary>The share of the grid's largest mass that <see cref="FullMass"/> is.</summary>
    private const double Full = 0.25;

    public static SpeedLimits None => new(double.MaxValue, 0);

    public static SpeedLimits Of(Law law, Method method, Clock clock) => !method.IsLimited
        ? None
        : new(Math.Max(clock.CellSpeed, clock.HiddenSpeed) * (1 + 1e-9), law.Mass < 0 ? 0 : Full * clock.LargestMass);

    /// <summary>
    /// The allowance shrinks with a cell's mass. Else nearly empty cells, whose speed is a ratio of small errors, gain
    /// a little at each step, and the time step collapses.
    /// </summary>
    public bool Rejects(double speed, double mass) =>
        speed > Top && !(speed - Top <= Allowance * Top * (FullMass > 0 && mass < FullMass ? mass / FullMass : 1));
}
