using System.Runtime.CompilerServices;
using Vklb.Lanes;

namespace Vklb.Stepping;

/// <summary>The loops of a step that are the same for every law. Lengths are multiples of the vector width.</summary>
internal static unsafe class Rows<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>A multiple of a − b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Difference(double* a, double* b, double factor, double* result, int length)
    {
        var weight = T.Of(factor);
        for (nint i = 0; i < length; i += T.Count)
            T.Store(weight * (T.Load(a + i) - T.Load(b + i)), result + i);
    }

    /// <summary>f* = M + (ω − 1)E.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Relax(double* m, double* e, double* f, int length, double omega)
    {
        var weight = T.Of(omega - 1);
        for (nint i = 0; i < length; i += T.Count)
            T.Store(T.MultiplyAdd(weight, T.Load(e + i), T.Load(m + i)), f + i);
    }

    /// <summary>The new U. Each face's net flow is formed first, so both its cells see the same number and totals hold.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Stream(double* u, in PerAxis<Crossing> crossings, int dimensions, double* next, int length)
    {
        var (x, y, z) = (crossings[0], crossings[1], crossings[2]);
        if (dimensions == 1)
        {
            for (nint i = 0; i < length; i += T.Count)
                T.Store(T.Load(u + i) - Loss(x, i), next + i);
        }
        else if (dimensions == 2)
        {
            for (nint i = 0; i < length; i += T.Count)
                T.Store(T.Load(u + i) - (Loss(x, i) + Loss(y, i)), next + i);
        }
        else
        {
            for (nint i = 0; i < length; i += T.Count)
                T.Store(T.Load(u + i) - (Loss(x, i) + Loss(y, i) + Loss(z, i)), next + i);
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

    /// <summary>The states a share of the way from one row to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Mix(double* from, double* to, double share, double* mixed, int length)
    {
        var weight = T.Of(share);
        for (nint i = 0; i < length; i += T.Count)
            T.Store(T.MultiplyAdd(weight, T.Load(to + i) - T.Load(from + i), T.Load(from + i)), mixed + i);
    }

    /// <summary>Replaces what is infinite by 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void KeepFinite(double* values, int length)
    {
        for (nint i = 0; i < length; i += T.Count)
            T.Store(T.IfLess(T.Load(values + i), T.Of(double.PositiveInfinity), T.Load(values + i), T.Of(0)), values + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T Loss(in Crossing c, nint i) => (T.Load(c.UpOut + i) - T.Load(c.DownIn + i)) - (T.Load(c.UpIn + i) - T.Load(c.DownOut + i));
}
