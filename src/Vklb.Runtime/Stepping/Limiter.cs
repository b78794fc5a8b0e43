using System.Runtime.CompilerServices;
using Vklb.Lanes;

namespace Vklb.Stepping;

internal static class Limiter
{
    /// <summary>A cell whose speed grows by more than this over its neighbourhood's falls back.</summary>
    public const double SpeedCeiling = 1.1;

    /// <summary>The share of E's second difference that is added to it. All equilibria but the monotone one are weakly unstable without.</summary>
    public const double Damping = 0.06;

    /// <summary>Variation below this share of the grid's steepest counts as smooth, so that tails and noise are not limited.</summary>
    public static double SensorFloor(double steepest) => (2e-3 * steepest) + 1e-14;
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

            var ramp = T.MultiplyAdd(rough / (varied + T.Of(floor)), T.Of(-1 / 0.45), T.Of(0.7 / 0.45));
            T.Store(T.Min(T.Max(ramp, zero), T.Of(1)), smoothness + i);
            T.Store(varied, variation + i);
        }
    }

    /// <summary>
    /// f* = M + safe + s(E − safe), with safe = minmod(E, M(ahead) − M, M − M(behind)) along the population's direction.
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
                T forward = T.Load(ahead + at) - equilibrium, backward = equilibrium - T.Load(behind + at);
                var safe = T.Min(T.Max(excess, T.Min(T.Max(forward, backward), zero)), T.Max(T.Min(forward, backward), zero));
                T.Store(equilibrium + T.MultiplyAdd(T.Load(smoothness + at), excess - safe, safe), f + at);
            }
        }
    }

    /// <summary>Makes infinite the speed of each cell that has raced ahead of its neighbourhood's old speeds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RejectRacing(double* speeds, in PerAxis<Line> old, int dimensions, double least, int length)
    {
        for (nint i = 0; i < length; i += T.Count)
        {
            var largest = T.Max(T.Of(least), T.Load(old[0].Here + i));
            for (var axis = 0; axis < dimensions; axis++)
                largest = T.Max(largest, T.Max(T.Load(old[axis].Below + i), T.Load(old[axis].Above + i)));
            var speed = T.Load(speeds + i);
            T.Store(T.IfLess(T.Of(Limiter.SpeedCeiling) * largest, speed, T.Of(double.PositiveInfinity), speed), speeds + i);
        }
    }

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
