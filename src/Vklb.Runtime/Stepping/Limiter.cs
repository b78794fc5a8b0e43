using System.Runtime.CompilerServices;
using Vklb.Lanes;

namespace Vklb.Stepping;

internal static class Limiter
{
    /// <summary>A cell whose speed grows by more than this over its neighbourhood's falls back.</summary>
    public const double SpeedCeiling = 1.1;

    /// <summary>A cell with less than this share of the grid's largest mass is nearly empty.</summary>
    public const double Thin = 1e-4;

    /// <summary>The ratios of third to lower differences at which a cell is wholly smooth and wholly rough.</summary>
    public const double Smooth = 0.05, Rough = 0.7;

    /// <summary>The difference behind a population bounds its excess more loosely than the one ahead, as in any TVD limiter.</summary>
    public const double Upstream = 1.5;

    /// <summary>The share of E's second difference that is added to it. All equilibria but the monotone one are weakly unstable without.</summary>
    public const double Damping = 0.06;

    /// <summary>Variation below this share of the grid's steepest counts as smooth, so that tails and noise are not limited.</summary>
    public static double SensorFloor(double steepest) => (2e-3 * steepest) + 1e-14;
}

/// <summary>What a cell's new speed is held against in one step.</summary>
/// <param name="Least">A speed that every neighbourhood counts as having.</param>
/// <param name="Top">The grid's largest.</param>
/// <param name="ThinMass">The mass below which a cell counts as nearly empty.</param>
internal readonly record struct SpeedLimits(double Least, double Top, double ThinMass)
{
    public static SpeedLimits Of(Laws.Law law, Clock clock) => new(
        Math.Max(law.UniformSpeed(), clock.HiddenSpeed),
        Math.Max(clock.CellSpeed, clock.HiddenSpeed) * (1 + 1e-9),
        law.Mass < 0 ? double.NegativeInfinity : Limiter.Thin * clock.LargestMass);
}

/// <summary>The loops of the limited scheme, which over-relaxes as far as keeps each population monotone.</summary>
internal static unsafe class Limiter<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Σ|M| over the moving populations: the scale against which a variable's differences are judged.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Size(double* m, int dimensions, double* size, int length)
    {
        for (nint i = 0; i < length; i += T.Count)
        {
            var at = m + i;
            var sum = T.Abs(T.Load(at)) + T.Abs(T.Load(at + length));
            for (var axis = 1; axis < dimensions; axis++)
            {
                at += 2 * length;
                sum += T.Abs(T.Load(at)) + T.Abs(T.Load(at + length));
            }

            T.Store(sum, size + i);
        }
    }

    /// <summary>
    /// The smoothness s of each cell, from 0 at a jump to 1 where the third differences of U are small against its first and
    /// second; and the sum of those lower differences, its variation.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sense(in PerAxis<SensorLine> lines, int dimensions, int variables, int pitch, double floor, double* smoothness, double* variation)
    {
        var (x, y, z) = (lines[0], lines[1], lines[2]);
        var (zero, neighbourWeight) = (T.Of(0), T.Of(0.5 / dimensions));
        for (nint i = 0; i < pitch; i += T.Count)
        {
            T rough = zero, varied = zero;
            for (nint at = i, end = (nint)variables * pitch; at < end; at += pitch)
            {
                T third = zero, lower = zero, around = zero;
                Differences(x, at, ref third, ref lower, ref around);
                if (dimensions > 1)
                    Differences(y, at, ref third, ref lower, ref around);
                if (dimensions > 2)
                    Differences(z, at, ref third, ref lower, ref around);

                // The share of `lower` keeps the ratio bounded for a variable that has no flux and no share in the equilibria.
                var size = T.MultiplyAdd(neighbourWeight, around, T.Load(x.Size.Here + at)) + T.MultiplyAdd(T.Of(1e-3), lower, T.Of(1e-280));
                var inverse = T.Of(1) / size;
                rough = T.MultiplyAdd(third, inverse, rough);
                varied = T.MultiplyAdd(lower, inverse, varied);
            }

            var ramp = T.MultiplyAdd(rough / (varied + T.Of(floor)), T.Of(-1 / (Limiter.Rough - Limiter.Smooth)), T.Of(Limiter.Rough / (Limiter.Rough - Limiter.Smooth)));
            T.Store(T.Min(T.Max(ramp, zero), T.Of(1)), smoothness + i);
            T.Store(varied, variation + i);
        }
    }

    /// <summary>
    /// f* = M + safe + s(E − safe), with safe = minmod(E, M(ahead) − M, 1.5(M − M(behind))) along the population's direction.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Collide(Line m, Line e, bool movesUp, bool damped, double* smoothness, double* f, int variables, int pitch)
    {
        double* here = m.Here, ahead = movesUp ? m.Above : m.Below, behind = movesUp ? m.Below : m.Above;
        var zero = T.Of(0);
        for (nint at = 0, end = (nint)variables * pitch; at < end; smoothness -= pitch)
        {
            for (var stop = at + pitch; at < stop; at += T.Count)
            {
                T equilibrium = T.Load(here + at), excess = T.Load(e.Here + at);
                if (damped)
                    excess = T.MultiplyAdd(T.Of(Limiter.Damping), T.Load(e.Below + at) + T.Load(e.Above + at), T.Of(1 - (2 * Limiter.Damping)) * excess);
                T forward = T.Load(ahead + at) - equilibrium, backward = T.Of(Limiter.Upstream) * (equilibrium - T.Load(behind + at));
                var safe = T.Min(T.Max(excess, T.Min(T.Max(forward, backward), zero)), T.Max(T.Min(forward, backward), zero));
                T.Store(equilibrium + T.MultiplyAdd(T.Load(smoothness + at), excess - safe, safe), f + at);
            }
        }
    }

    /// <summary>
    /// Makes infinite the speed of each cell that has raced ahead of its neighbourhood's old speeds, or that is nearly empty
    /// and has passed the whole grid's. Else the thin edge of a front gains a little at each step, and the time step collapses.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RejectRacing(double* speeds, in PerAxis<Line> old, double* mass, in SpeedLimits limits, int dimensions, int length)
    {
        var (x, y, z) = (old[0], old[dimensions > 1 ? 1 : 0], old[dimensions > 2 ? 2 : 0]);
        T least = T.Of(limits.Least), thin = T.Of(limits.ThinMass), top = T.Of(limits.Top);
        for (nint i = 0; i < length; i += T.Count)
        {
            var largest = T.Max(T.Max(T.Max(least, T.Load(x.Here + i)), Around(x, i)), Around(y, i));
            if (dimensions > 2)
                largest = T.Max(largest, Around(z, i));
            T speed = T.Load(speeds + i), ceiling = T.Of(Limiter.SpeedCeiling) * largest;
            ceiling = T.IfLess(T.Load(mass + i), thin, T.Min(ceiling, top), ceiling);
            T.Store(T.IfLess(ceiling, speed, T.Of(double.PositiveInfinity), speed), speeds + i);
        }
    }

    /// <summary>
    /// Makes infinite the speed of each cell that has changed and yet has no waves. It is dry but has been given momentum,
    /// which would make the first drop of water to reach it race.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RejectStirredDry(double* speeds, double* old, double* next, int variables, int pitch)
    {
        var zero = T.Of(0);
        for (nint i = 0; i < pitch; i += T.Count)
        {
            T change = zero, speed = T.Load(speeds + i);
            for (nint at = i, end = (nint)variables * pitch; at < end; at += pitch)
                change += T.Abs(T.Load(next + at) - T.Load(old + at));
            T.Store(T.IfLess(zero, speed, speed, T.IfLess(zero, change, T.Of(double.PositiveInfinity), speed)), speeds + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Around(in Line line, nint i) => T.Max(T.Load(line.Below + i), T.Load(line.Above + i));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Differences(in SensorLine line, nint at, ref T third, ref T lower, ref T around)
    {
        var u = line.U + at;
        T below = T.Load(u - line.Step), here = T.Load(u), above = T.Load(u + line.Step);
        T down = here - below, up = above - here, second = up - down;
        third += T.Abs(T.Load(u + (2 * line.Step)) - above - up - second) + T.Abs(down - (below - T.Load(u - (2 * line.Step))) - second);
        lower += T.Abs(up) + T.Abs(down) + T.Abs(second);
        around += T.Load(line.Size.Below + at) + T.Load(line.Size.Above + at);
    }
}
