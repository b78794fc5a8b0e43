using System.Runtime.CompilerServices;

namespace Vklb.Elementary;

internal readonly struct Sinh : IFunction
{
    public static double Exactly(double x, double y) => Math.Sinh(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Of<T>(T x, T y, out T isOrdinary)
        where T : struct, IWide<T>
    {
        isOrdinary = T.Below(Series<T>.Abs(x), 700.0);
        var excess = Series<T>.ExpMinusOne(Series<T>.Abs(x));
        return Series<T>.Signed(0.5 * (excess + (excess / (excess + 1.0))), x);
    }
}

internal readonly struct Cosh : IFunction
{
    public static double Exactly(double x, double y) => Math.Cosh(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Of<T>(T x, T y, out T isOrdinary)
        where T : struct, IWide<T>
    {
        isOrdinary = T.Below(Series<T>.Abs(x), 700.0);
        var growth = Series<T>.Exp(Series<T>.Abs(x), 0.0);
        return 0.5 * (growth + (1.0 / growth));
    }
}

internal readonly struct Tanh : IFunction
{
    public static double Exactly(double x, double y) => Math.Tanh(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Of<T>(T x, T y, out T isOrdinary)
        where T : struct, IWide<T>
    {
        isOrdinary = T.Below(0.0, 1.0);
        var size = Series<T>.Abs(x);
        var excess = Series<T>.ExpMinusOne(T.Choose(T.Below(20.0, size), 40.0, size + size));
        return Series<T>.Signed(excess / (excess + 2.0), x);
    }
}

internal readonly struct Asinh : IFunction
{
    public static double Exactly(double x, double y) => Math.Asinh(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Of<T>(T x, T y, out T isOrdinary)
        where T : struct, IWide<T>
    {
        var size = Series<T>.Abs(x);
        isOrdinary = T.Below(size, 1e150);
        return Series<T>.Signed(Series<T>.LogOnePlus(size + (x * x / (1.0 + T.Sqrt(T.MultiplyAdd(x, x, 1.0))))), x);
    }
}

internal readonly struct Acosh : IFunction
{
    public static double Exactly(double x, double y) => Math.Acosh(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Of<T>(T x, T y, out T isOrdinary)
        where T : struct, IWide<T>
    {
        isOrdinary = T.Below(1.0, x) & T.Below(x, 1e150);
        var excess = x - 1.0;
        return Series<T>.LogOnePlus(excess + T.Sqrt(excess * (x + 1.0)));
    }
}

internal readonly struct Atanh : IFunction
{
    public static double Exactly(double x, double y) => Math.Atanh(x);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Of<T>(T x, T y, out T isOrdinary)
        where T : struct, IWide<T>
    {
        var size = Series<T>.Abs(x);
        isOrdinary = T.Below(size, 1.0);
        return Series<T>.Signed(0.5 * Series<T>.LogOnePlus((size + size) / (1.0 - size)), x);
    }
}
