using System.Runtime.CompilerServices;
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

    /// <summary>The largest of any number of values. The vectors at both ends overlap the rest, which are aligned.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Largest(double* values, int count)
    {
        if (count < T.Count)
            return Rows<Lanes1>.Largest(values, count);
        var last = values + count - T.Count;
        T even = T.Load(values), odd = T.Load(last);
        var at = (double*)(((nint)values + sizeof(T)) & -sizeof(T));
        for (; at + T.Count < last; at += 2 * T.Count)
            (even, odd) = (T.Max(T.Load(at), even), T.Max(T.Load(at + T.Count), odd));
        if (at < last)
            even = T.Max(T.Load(at), even);
        return T.Largest(T.Max(even, odd));
    }

    /// <summary>Replaces what is infinite by 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void KeepFinite(double* values, int length)
    {
        for (nint i = 0; i < length; i += T.Count)
            T.Store(T.IfLess(T.Load(values + i), T.Of(double.PositiveInfinity), T.Load(values + i), T.Of(0)), values + i);
    }
}
