using Vklb.Generators.Algebra;

namespace Vklb.Generators.Reading;

/// <summary>The real functions of Math and double, written with the few that <see cref="Derivative"/> knows.</summary>
internal static class MathCalls
{
    private const double Ln2 = 0.6931471805599453;
    private const double Ln10 = 2.302585092994046;

    public static Value? Apply(string name, Expr[] x) => (name, x.Length) switch
    {
        ("SinCos", 1) => Value.Of([x[0].Call("Sin"), x[0].Call("Cos")]),
        ("SinCosPi", 1) => Apply("SinCos", [Math.PI * x[0]]),
        _ => x.Length switch { 1 => OfOne(name, x[0]), 2 => OfTwo(name, x[0], x[1]), 3 => OfThree(name, x[0], x[1], x[2]), _ => null } is { } node
            ? new Value(node)
            : null,
    };

    private static Expr? OfOne(string name, Expr x)
    {
        var graph = x.Graph;
        var infinity = graph.Constant(double.PositiveInfinity);
        return name switch
        {
            "Abs" or "Sqrt" or "Cbrt" or "Exp" or "Log" or "Sin" or "Cos" or "Tan" or "Asin" or "Acos" or "Atan" or "Sinh" or "Cosh" or "Tanh"
                or "Asinh" or "Acosh" or "Atanh" or "Floor" or "Ceiling" or "Round" or "Truncate" => x.Call(name),
            "Exp2" => graph.Constant(2).Call("Pow", x),
            "Exp10" => graph.Constant(10).Call("Pow", x),
            "ExpM1" or "Exp2M1" or "Exp10M1" => OfOne(name.Replace("M1", ""), x)! - 1,
            "Log2" => 1 / Ln2 * x.Call("Log"),
            "Log10" => 1 / Ln10 * x.Call("Log"),
            "LogP1" or "Log2P1" or "Log10P1" => OfOne(name.Replace("P1", ""), 1 + x),
            "SinPi" or "CosPi" or "TanPi" => (Math.PI * x).Call(name.Replace("Pi", "")),
            "AsinPi" or "AcosPi" or "AtanPi" => 1 / Math.PI * x.Call(name.Replace("Pi", "")),
            "DegreesToRadians" => Math.PI / 180 * x,
            "RadiansToDegrees" => 180 / Math.PI * x,
            "ReciprocalEstimate" => 1 / x,
            "ReciprocalSqrtEstimate" => 1 / x.Call("Sqrt"),
            "Sign" => x.Below(graph.Zero).Choose(-graph.One, graph.Zero.Below(x).Choose(graph.One, graph.Zero)),
            "IsNaN" => !x.EqualTo(x),
            "IsFinite" => x.Call("Abs").Below(infinity),
            "IsInfinity" => x.Call("Abs").EqualTo(infinity),
            "IsPositiveInfinity" => x.EqualTo(infinity),
            "IsNegativeInfinity" => x.EqualTo(-infinity),
            "IsNegative" => graph.One.Call("CopySign", x).Below(graph.Zero),
            "IsPositive" => !OfOne("IsNegative", x)!,
            _ => null,
        };
    }

    private static Expr? OfTwo(string name, Expr a, Expr b) => name switch
    {
        "Pow" or "Atan2" or "Hypot" or "CopySign" or "Max" or "Min" => a.Call(name, b),
        "IEEERemainder" or "Ieee754Remainder" => a.Call("Ieee754Remainder", b),
        "MaxNative" or "MinNative" => a.Call(name.Replace("Native", ""), b),
        "MaxNumber" or "MinNumber" or "MaxMagnitudeNumber" or "MinMagnitudeNumber" =>
            a.EqualTo(a).Choose(b.EqualTo(b).Choose(OfTwo(name.Replace("Number", ""), a, b)!, a), b),
        "MaxMagnitude" => b.Call("Abs").Below(a.Call("Abs")).Choose(a, a.Call("Abs").Below(b.Call("Abs")).Choose(b, a.Call("Max", b))),
        "MinMagnitude" => a.Call("Abs").Below(b.Call("Abs")).Choose(a, b.Call("Abs").Below(a.Call("Abs")).Choose(b, a.Call("Min", b))),
        "Log" => a.Call("Log") / b.Call("Log"),
        "Atan2Pi" => 1 / Math.PI * a.Call("Atan2", b),
        "ScaleB" => a * a.Graph.Constant(2).Call("Pow", b),
        "RootN" when b.Op == Op.Constant => b.Value % 2 == 0 ? a.Call("Pow", 1 / b) : a.Call("Abs").Call("Pow", 1 / b).Call("CopySign", a),
        _ => null,
    };

    private static Expr? OfThree(string name, Expr a, Expr b, Expr c) => name switch
    {
        "Clamp" or "ClampNative" => a.Call("Max", b).Call("Min", c),
        "FusedMultiplyAdd" or "MultiplyAddEstimate" => (a * b) + c,
        "Lerp" => (a * (1 - c)) + (b * c),
        _ => null,
    };
}
