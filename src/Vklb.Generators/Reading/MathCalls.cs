using Vklb.Generators.Algebra;

namespace Vklb.Generators.Reading;

/// <summary>The real functions of Math and double, as .NET defines them.</summary>
/// <param name="isApproximate">
/// Whether the caller iterates to a tolerance, so that no last bit of a function matters.
/// </param>
internal sealed class MathCalls(bool isApproximate)
{
    private static readonly string[] Elementary =
    [
        "Cbrt", "Exp", "Exp2", "Exp10", "ExpM1", "Exp2M1", "Exp10M1", "Log", "Log2", "Log10",
        "LogP1", "Log2P1", "Log10P1",
        "Sin", "Cos", "Tan", "Asin", "Acos", "Atan", "SinPi", "CosPi", "TanPi", "AsinPi", "AcosPi", "AtanPi",
        "Sinh", "Cosh", "Tanh", "Asinh", "Acosh", "Atanh",
    ];

    public Value? Apply(string name, Expr[] x)
    {
        if (name is "SinCos" or "SinCosPi")
            return Value.Of([Function(name.Replace("Cos", ""), x), Function(name.Replace("Sin", ""), x)]);
        var node = x.Length switch
        {
            1 => OfOne(name, x[0]),
            2 => OfTwo(name, x[0], x[1]),
            3 => OfThree(name, x[0], x[1], x[2]),
            _ => null,
        };
        return node is null ? null : new Value(node);
    }

    /// <summary>A small whole power of a whole number, which every machine gets exactly.</summary>
    private static Expr? WholePower(Expr a, Expr b) =>
        a.Op == Op.Constant && b.Op == Op.Constant && a.Value % 1 == 0 && b.Value % 1 == 0 && b.Value >= 0
        && Math.Abs(Math.Pow(a.Value, b.Value)) < 1e12
            ? a.Graph.Constant(Math.Round(Math.Pow(a.Value, b.Value)))
            : null;

    private Expr Function(string name, params Expr[] x) =>
        isApproximate
            ? Functions.Fast(Functions.Faithful + name, x)
            : x[0].Call(Functions.Faithful + name, [.. x.Skip(1)]);

    private Expr? OfOne(string name, Expr x)
    {
        var graph = x.Graph;
        var infinity = graph.Constant(double.PositiveInfinity);
        return name switch
        {
            "Abs" or "Sqrt" or "Floor" or "Ceiling" or "Round" or "Truncate" => x.Call(name),
            _ when Elementary.Contains(name) => Function(name, x),
            "ReciprocalEstimate" or "ReciprocalSqrtEstimate" => x.Call(Functions.Faithful + name),
            "DegreesToRadians" => Math.PI * x / graph.Constant(180),
            "RadiansToDegrees" => 180 * x / graph.Constant(Math.PI),
            "Sign" => x.Below(graph.Zero).Choose(graph.Constant(-1), graph.Zero.Below(x).Choose(graph.One, graph.Zero)),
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

    private Expr? OfTwo(string name, Expr a, Expr b) => name switch
    {
        "Hypot" or "CopySign" or "Max" or "Min" => a.Call(name, b),
        "Pow" => WholePower(a, b) ?? Function(name, a, b),
        "Log" or "Atan2" or "Atan2Pi" => Function(name, a, b),
        "IEEERemainder" or "Ieee754Remainder" => a.Call("Ieee754Remainder", b),
        "MaxNative" or "MinNative" => a.Call(name.Replace("Native", ""), b),
        "MaxNumber" or "MinNumber" or "MaxMagnitudeNumber" or "MinMagnitudeNumber" =>
            a.EqualTo(a).Choose(b.EqualTo(b).Choose(OfTwo(name.Replace("Number", ""), a, b)!, a), b),
        "MaxMagnitude" => IsSmaller(b, a).Choose(a, IsSmaller(a, b).Choose(b, a.Call("Max", b))),
        "MinMagnitude" => IsSmaller(a, b).Choose(a, IsSmaller(b, a).Choose(b, a.Call("Min", b))),
        "ScaleB" => a * OfTwo("Pow", a.Graph.Constant(2), b)!,
        "RootN" when b.Is(2) || b.Is(3) => OfOne(b.Is(2) ? "Sqrt" : "Cbrt", a),
        "RootN" when b.Op == Op.Constant && b.Value % 2 == 0 => Function("Pow", a, 1 / b),
        "RootN" when b.Op == Op.Constant => Function("Pow", a.Call("Abs"), 1 / b).Call("CopySign", a),
        _ => null,
    };

    private static Expr IsSmaller(Expr a, Expr b) => a.Call("Abs").Below(b.Call("Abs"));

    private static Expr? OfThree(string name, Expr a, Expr b, Expr c) => name switch
    {
        "Clamp" or "ClampNative" => a.Call("Max", b).Call("Min", c),
        "FusedMultiplyAdd" or "MultiplyAddEstimate" => a.MultiplyAdd(b, c),
        "Lerp" => a.MultiplyAdd(1 - c, b * c),
        _ => null,
    };
}
