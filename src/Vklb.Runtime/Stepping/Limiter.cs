using System.Runtime.CompilerServices;
using Vklb.CodeGeneration;
using Vklb.Lanes;

namespace Vklb.Stepping;

/// <summary>Whether a share of E's second difference is added to it.</summary>
internal enum Damping
{
    /// <summary>For the monotone equilibrium in 1D, which is stable as it is.</summary>
    None,

    /// <summary>
    /// For the monotone equilibrium with more axes, where the limiter would keep noise alive behind any jump. The undamped E
    /// still bounds the safe part, or fronts would steepen past the entropy solution where the flux is not convex.
    /// </summary>
    Bounded,

    /// <summary>For the other equilibria, which are weakly unstable at ω = 2.</summary>
    Full,
}

/// <summary>
/// The loops of the limited scheme, which over-relaxes as far as keeps each population monotone. Sums, minima and maxima
/// share one pair of a processor's ports and products another, so some sums here are written as products with ±1.
/// The bits are the same.
/// </summary>
internal static unsafe class Limiter<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// Adds one variable's third differences to a row's roughness, and its first and second to the row's variation,
    /// each over the variable's size there, Σ|M| of the moving populations.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Sense<TSpace>(in PerAxis<SensorLine> lines, nint start, nint count, double* roughness, double* variation)
        where TSpace : ISpace
    {
        var (x, y, z) = (lines[0], lines[1], lines[2]);
        T zero = T.Of(0), one = T.Of(1);
        for (nint at = start, end = start + count; at < end; at += T.Count, roughness += T.Count, variation += T.Count)
        {
            var here = T.Load(x.U + at);
            var (third, lower, size) = Differences(x, at, here);
            if (TSpace.Dimensions > 1 && Differences(y, at, here) is var across)
                (third, lower, size) = (T.MultiplyAdd(one, third, across.Third), T.MultiplyAdd(one, lower, across.Lower),
                    T.MultiplyAdd(one, size, across.Size));
            if (TSpace.Dimensions > 2 && Differences(z, at, here) is var above)
                (third, lower, size) = (third + above.Third, lower + above.Lower, size + above.Size);

            var inverse = one / T.MultiplyAdd(T.Of(Limiter.OwnVariation), lower, size + T.Of(Limiter.LeastSize));
            T.Store(T.MultiplyAdd(third, inverse, start > 0 ? T.Load(roughness) : zero), roughness);
            T.Store(T.MultiplyAdd(lower, inverse, start > 0 ? T.Load(variation) : zero), variation);
        }
    }

    /// <summary>Turns roughness into the smoothness s, from 0 at a jump to 1 where the solution is resolved.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Smoothness(double* roughness, double* variation, double floor, nint count)
    {
        const double Width = Limiter.Rough - Limiter.Smooth;
        for (nint i = 0; i < count; i += T.Count)
        {
            var ramp = T.MultiplyAdd(
                T.Load(roughness + i) / (T.Load(variation + i) + T.Of(floor)), T.Of(-1 / Width), T.Of(Limiter.Rough / Width));
            T.Store(T.Min(T.Max(ramp, T.Of(0)), T.Of(1)), roughness + i);
        }
    }

    /// <summary>
    /// f* = M + safe + s(E − safe) for one population, where E = M − f and safe = minmod(E, M(ahead) − M, 1.5(M − M(behind))).
    /// The lines run along its direction. Meanwhile it fetches a row that the step will need next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Collide(Line m, Line f, Damping damping, double* smoothness, double* result, nint length, nint pitch, double* soon)
    {
        double* here = m.Here, ahead = m.Above, behind = m.Below, streamed = f.Here, streamedAhead = f.Above, streamedBehind = f.Below;
        T zero = T.Of(0), minus = T.Of(-1), upstream = T.Of(Limiter.Upstream), share = T.Of(Limiter.DampingShare),
            rest = T.Of(1 - (2 * Limiter.DampingShare));
        for (nint at = 0; at < length; smoothness -= pitch)
        {
            for (var stop = at + pitch; at < stop; at += T.Count)
            {
                Lanewise.Prefetch(soon + at);
                T centre = T.Load(here + at), front = T.Load(ahead + at), back = T.Load(behind + at);
                var excess = T.MultiplyAdd(minus, T.Load(streamed + at), centre);
                T forward = T.MultiplyAdd(minus, centre, front), backward = upstream * T.MultiplyAdd(minus, back, centre);
                T low = T.Min(forward, backward), high = T.Max(forward, backward);
                if (damping == Damping.Bounded)
                    (low, high) = (T.Min(low, excess), T.Max(high, excess));
                if (damping != Damping.None)
                {
                    var beside = T.MultiplyAdd(minus, T.Load(streamedBehind + at), back)
                        + T.MultiplyAdd(minus, T.Load(streamedAhead + at), front);
                    excess = T.MultiplyAdd(share, beside, rest * excess);
                }

                var safe = T.Min(T.Max(excess, T.Min(high, zero)), T.Max(low, zero));
                T.Store(centre + T.MultiplyAdd(T.Load(smoothness + at), T.MultiplyAdd(minus, safe, excess), safe), result + at);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (T Third, T Lower, T Size) Differences(in SensorLine line, nint at, T here)
    {
        var u = line.U + at;
        T below = T.Load(u - line.Step), above = T.Load(u + line.Step), three = T.Of(-3), one = T.Of(1);
        T down = here - below, up = above - here;
        T thirdUp = T.MultiplyAdd(three, up, T.Load(u + (2 * line.Step)) - below),
            thirdDown = T.MultiplyAdd(three, down, above - T.Load(u - (2 * line.Step)));
        return (
            T.MultiplyAdd(one, T.Abs(thirdUp), T.Abs(thirdDown)),
            T.MultiplyAdd(one, T.Abs(up), T.Abs(down)) + T.Abs(up - down),
            T.Abs(T.Load(line.Up + at)) + T.Abs(T.Load(line.Down + at)));
    }
}
