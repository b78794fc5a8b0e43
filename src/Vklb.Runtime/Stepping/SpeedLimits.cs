using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>The speeds that the limited scheme lets a cell reach in one step before it falls back.</summary>
/// <param name="Top">The grid's largest before the step.</param>
/// <param name="ThinMass">The mass below which a cell counts as nearly empty.</param>
internal readonly record struct SpeedLimits(double Top, double ThinMass)
{
    /// <summary>The factor by which a cell may pass the top speed.</summary>
    public const double Ceiling = 1.1;

    /// <summary>The share of the grid's largest mass that <see cref="ThinMass"/> is.</summary>
    private const double Thin = 1e-4;

    public static SpeedLimits None => new(double.MaxValue, 0);

    public static SpeedLimits Of(Law law, Method method, Clock clock) => !method.IsLimited
        ? None
        : new(Math.Max(clock.CellSpeed, clock.HiddenSpeed) * (1 + 1e-9), law.Mass < 0 ? double.NegativeInfinity : Thin * clock.LargestMass);

    /// <summary>
    /// A nearly empty cell may not pass the top speed at all. Else the thin edge of a front gains a little at each step,
    /// and the time step collapses.
    /// </summary>
    public bool Rejects(double speed, double mass) => speed > Top && (speed / Ceiling > Top || mass < ThinMass);
}
