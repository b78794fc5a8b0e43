using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Vklb.CodeGeneration;

/// <summary>For generated code: what .NET has no portable vector operation for.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Lanewise
{
    /// <summary>C#'s <c>%</c>.</summary>
    public static double Remainder(double a, double b) => a % b;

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
