using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Vklb.Elementary;

/// <summary>A function of x, or of x and y.</summary>
internal interface IFunction
{
    /// <summary>Its value, and a mask of the lanes for which that holds.</summary>
    static abstract T Of<T>(T x, T y, out T isOrdinary)
        where T : struct, IWide<T>;

    /// <summary>.NET's own, for the rest: zeros, infinities, NaN and huge angles.</summary>
    static abstract double Exactly(double x, double y);
}

/// <summary>Runs a function at any width. A double takes the same route as a lane.</summary>
internal static class Function<TFunction>
    where TFunction : struct, IFunction
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Of<T>(T x, T y)
        where T : struct
    {
        if (typeof(T) == typeof(double))
            return Unsafe.BitCast<double, T>(
                Run<Wide128>(Unsafe.BitCast<T, double>(x), Unsafe.BitCast<T, double>(y)).Lanes.ToScalar());
        return typeof(T) == typeof(Vector128<double>) ? As<T, Wide128>(x, y)
            : typeof(T) == typeof(Vector256<double>) ? As<T, Wide256>(x, y)
            : As<T, Wide512>(x, y);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static T As<T, TWide>(T x, T y)
        where T : struct
        where TWide : struct, IWide<TWide> =>
        Unsafe.BitCast<TWide, T>(Run(Unsafe.BitCast<T, TWide>(x), Unsafe.BitCast<T, TWide>(y)));

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static T Run<T>(T x, T y)
        where T : struct, IWide<T>
    {
        var result = TFunction.Of(x, y, out var isOrdinary);
        return T.All(isOrdinary) ? result : Mend(x, y, result, isOrdinary);
    }

    [MethodImpl(MethodImplOptions.NoInlining | MethodImplOptions.AggressiveOptimization)]
    private static T Mend<T>(T x, T y, T result, T isOrdinary)
        where T : struct
    {
        static Span<double> Lanes(ref T vector) => MemoryMarshal.Cast<T, double>(new Span<T>(ref vector));
        for (var lane = 0; lane < Lanes(ref result).Length; lane++)
        {
            if (Lanes(ref isOrdinary)[lane] == 0)
                Lanes(ref result)[lane] = TFunction.Exactly(Lanes(ref x)[lane], Lanes(ref y)[lane]);
        }

        return result;
    }
}
