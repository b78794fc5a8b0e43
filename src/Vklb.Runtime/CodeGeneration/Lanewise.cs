using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Vklb.CodeGeneration;

/// <summary>For generated code: what .NET has no portable vector operation for.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class Lanewise
{
    /// <summary>C#'s <c>%</c>.</summary>
    public static double Remainder(double a, double b) => a % b;

    /// <summary>
    /// What each lane's neighbour to the left holds, where <paramref name="last"/> lies just before <paramref
    /// name="now"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector128<double> OneBack(Vector128<double> last, Vector128<double> now) =>
        Vector128.Create(last[1], now[0]);

    /// <inheritdoc cref="OneBack(Vector128{double}, Vector128{double})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector256<double> OneBack(Vector256<double> last, Vector256<double> now) => Avx.IsSupported
        ? Avx.Shuffle(Avx.Permute2x128(last, now, 0x21), now, 0b0101)
        : Vector256.Create(last[3], now[0], now[1], now[2]);

    /// <inheritdoc cref="OneBack(Vector128{double}, Vector128{double})"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<double> OneBack(Vector512<double> last, Vector512<double> now) => Avx512F.IsSupported
        ? Avx512F.AlignRight64(now.AsInt64(), last.AsInt64(), 7).AsDouble()
        : Vector512.Create(OneBack(last.GetUpper(), now.GetLower()), OneBack(now.GetLower(), now.GetUpper()));

    /// <summary>Stores at an aligned place in native memory, without reading its line into the cache first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void StorePastCache(Vector128<double> value, ref double start, nuint offset) =>
        value.StoreAlignedNonTemporal((double*)Unsafe.AsPointer(ref start) + offset);

    /// <inheritdoc cref="StorePastCache(Vector128{double}, ref double, nuint)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void StorePastCache(Vector256<double> value, ref double start, nuint offset) =>
        value.StoreAlignedNonTemporal((double*)Unsafe.AsPointer(ref start) + offset);

    /// <inheritdoc cref="StorePastCache(Vector128{double}, ref double, nuint)"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void StorePastCache(Vector512<double> value, ref double start, nuint offset) =>
        value.StoreAlignedNonTemporal((double*)Unsafe.AsPointer(ref start) + offset);

    /// <summary>Asks for some numbers to be brought into the cache. They need not exist.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Prefetch(ref double start, nuint offset, int count)
    {
        var first = (double*)Unsafe.AsPointer(ref start) + offset;
        for (var i = 0; i < count; i += 8)
            Prefetch(first + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static unsafe void Prefetch(double* number)
    {
        if (Sse.IsSupported)
            Sse.Prefetch0(number);
    }

    /// <summary>As far as the second-level cache, which leaves the first to the work in hand.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal static unsafe void PrefetchEarly(double* number)
    {
        if (Sse.IsSupported)
            Sse.Prefetch1(number);
    }

    /// <summary>f of each lane.</summary>
    public static Vector128<double> Map(Func<double, double> f, Vector128<double> a) =>
        Vector128.Create(f(a[0]), f(a[1]));

    /// <summary>f of each pair of lanes.</summary>
    public static Vector128<double> Map(Func<double, double, double> f, Vector128<double> a, Vector128<double> b) =>
        Vector128.Create(f(a[0], b[0]), f(a[1], b[1]));

    /// <summary>f of each lane.</summary>
    public static Vector256<double> Map(Func<double, double> f, Vector256<double> a) =>
        Vector256.Create(Map(f, a.GetLower()), Map(f, a.GetUpper()));

    /// <summary>f of each pair of lanes.</summary>
    public static Vector256<double> Map(Func<double, double, double> f, Vector256<double> a, Vector256<double> b) =>
        Vector256.Create(Map(f, a.GetLower(), b.GetLower()), Map(f, a.GetUpper(), b.GetUpper()));

    /// <summary>f of each lane.</summary>
    public static Vector512<double> Map(Func<double, double> f, Vector512<double> a) =>
        Vector512.Create(Map(f, a.GetLower()), Map(f, a.GetUpper()));

    /// <summary>f of each pair of lanes.</summary>
    public static Vector512<double> Map(Func<double, double, double> f, Vector512<double> a, Vector512<double> b) =>
        Vector512.Create(Map(f, a.GetLower(), b.GetLower()), Map(f, a.GetUpper(), b.GetUpper()));
}
