using System.Runtime.CompilerServices;
using Vklb.CodeGeneration;
using Vklb.Lanes;

namespace Vklb.Stepping;

/// <summary>The loops of a step that are the same for every law. Lengths are multiples of the vector width.</summary>
internal static unsafe class Rows<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>from + factor·(a − b).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Offset(double* from, double factor, double* a, double* b, double* result, nint length)
    {
        var weight = T.Of(factor);
        for (nint i = 0; i < length; i += T.Count)
            T.Store(T.MultiplyAdd(weight, T.Load(a + i) - T.Load(b + i), T.Load(from + i)), result + i);
    }

    /// <summary>
    /// The new U. Each face's net flow is formed first, so both its cells see the same number and totals hold.
    /// Meanwhile it fetches the row that will be written next.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Stream<TSpace>(double* u, in PerAxis<Crossing> crossings, double* next, nint length, double* soon)
        where TSpace : ISpace
    {
        var (x, y, z) = (crossings[0], crossings[1], crossings[2]);
        for (nint i = 0; i < length; i += T.Count)
        {
            Lanewise.Prefetch(soon + i);
            var loss = TSpace.Dimensions == 1
                ? Loss(x, i)
                : TSpace.Dimensions == 2 ? Loss(x, i) + Loss(y, i) : Loss(x, i) + Loss(y, i) + Loss(z, i);
            T.Store(T.Load(u + i) - loss, next + i);
        }
    }

    /// <summary>
    /// Makes infinite the speed of each cell that has changed and yet has no waves. It is dry but has been given momentum,
    /// which would make the first drop of water to reach it race.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void RejectStirredDry(double* speeds, double* old, double* next, nint length, nint pitch)
    {
        var zero = T.Of(0);
        for (nint i = 0; i < pitch; i += T.Count)
        {
            T change = zero, speed = T.Load(speeds + i);
            for (var at = i; at < length; at += pitch)
                change += T.Abs(T.Load(next + at) - T.Load(old + at));
            T.Store(T.IfLess(zero, speed, speed, T.IfLess(zero, change, T.Of(double.PositiveInfinity), speed)), speeds + i);
        }
    }

    /// <summary>The largest value at the places where <paramref name="inside"/> is positive.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Largest(double* values, double* inside, int length)
    {
        T none = T.Of(double.NegativeInfinity), largest = none, zero = T.Of(0);
        for (nint i = 0; i < length; i += T.Count)
            largest = T.Max(T.IfLess(zero, T.Load(inside + i), T.Load(values + i), none), largest);
        return T.Largest(largest);
    }

    /// <summary>Replaces what is infinite by 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void KeepFinite(double* values, int length)
    {
        for (nint i = 0; i < length; i += T.Count)
            T.Store(T.IfLess(T.Load(values + i), T.Of(double.PositiveInfinity), T.Load(values + i), T.Of(0)), values + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Loss(in Crossing c, nint i) =>
        (T.Load(c.UpOut + i) - T.Load(c.DownIn + i)) - (T.Load(c.UpIn + i) - T.Load(c.DownOut + i));
}
