using System.Runtime.CompilerServices;

namespace Vklb.Lanes;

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

    /// <summary>from + factor·weights·(a − b).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Offset(
        double* from, double factor, double* weights, double* a, double* b, double* result, nint length)
    {
        for (nint i = 0; i < length; i += T.Count)
            T.Store(T.MultiplyAdd(T.Of(factor) * T.Load(weights + i),
                T.Load(a + i) - T.Load(b + i), T.Load(from + i)), result + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Max(double* a, double* b, double* result, nint length)
    {
        for (nint i = 0; i < length; i += T.Count)
            T.Store(T.Max(T.Load(a + i), T.Load(b + i)), result + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Copy(double* from, double* to, nint length)
    {
        for (nint i = 0; i < length; i += T.Count)
            T.Store(T.Load(from + i), to + i);
    }

    /// <summary>A number of cells, rounded up to whole vectors.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Padded(int count) => (count + T.Count - 1) & -T.Count;

    /// <summary>
    /// The largest of any number of values. The vectors at both ends overlap the rest, which are aligned.
    /// </summary>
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
            T.Store(
                T.IfLess(T.Load(values + i), T.Of(double.PositiveInfinity), T.Load(values + i), T.Of(0)), values + i);
    }
}
