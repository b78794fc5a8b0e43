using Vklb.Elementary;

namespace Vklb.CodeGeneration;

// This part has the elementary functions of a double or a vector of doubles. Each is within a few last places of
// .NET's, and gives a lane the same bits at every width, whatever its neighbours hold.
public static partial class Lanewise
{
    /// <summary>eˣ.</summary>
    public static T Exp<T>(T x) where T : struct => Function<Exp>.Of(x, x);

    /// <summary>The natural logarithm.</summary>
    public static T Log<T>(T x) where T : struct => Function<Log>.Of(x, x);

    /// <summary>x to the power y.</summary>
    public static T Pow<T>(T x, T y) where T : struct => Function<Pow>.Of(x, y);

    /// <summary>The cube root.</summary>
    public static T Cbrt<T>(T x) where T : struct => Function<Cbrt>.Of(x, x);

    /// <summary>The sine.</summary>
    public static T Sin<T>(T x) where T : struct => Function<Sin>.Of(x, x);

    /// <summary>The cosine.</summary>
    public static T Cos<T>(T x) where T : struct => Function<Cos>.Of(x, x);

    /// <summary>The tangent.</summary>
    public static T Tan<T>(T x) where T : struct => Function<Tan>.Of(x, x);

    /// <summary>The inverse sine.</summary>
    public static T Asin<T>(T x) where T : struct => Function<Asin>.Of(x, x);

    /// <summary>The inverse cosine.</summary>
    public static T Acos<T>(T x) where T : struct => Function<Acos>.Of(x, x);

    /// <summary>The inverse tangent.</summary>
    public static T Atan<T>(T x) where T : struct => Function<Atan>.Of(x, x);

    /// <summary>The angle whose tangent is x / y, in its quadrant.</summary>
    public static T Atan2<T>(T x, T y) where T : struct => Function<Atan2>.Of(x, y);

    /// <summary>The hyperbolic sine.</summary>
    public static T Sinh<T>(T x) where T : struct => Function<Sinh>.Of(x, x);

    /// <summary>The hyperbolic cosine.</summary>
    public static T Cosh<T>(T x) where T : struct => Function<Cosh>.Of(x, x);

    /// <summary>The hyperbolic tangent.</summary>
    public static T Tanh<T>(T x) where T : struct => Function<Tanh>.Of(x, x);

    /// <summary>The inverse hyperbolic sine.</summary>
    public static T Asinh<T>(T x) where T : struct => Function<Asinh>.Of(x, x);

    /// <summary>The inverse hyperbolic cosine.</summary>
    public static T Acosh<T>(T x) where T : struct => Function<Acosh>.Of(x, x);

    /// <summary>The inverse hyperbolic tangent.</summary>
    public static T Atanh<T>(T x) where T : struct => Function<Atanh>.Of(x, x);
}
