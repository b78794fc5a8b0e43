using Vklb.Generators.Algebra;
using Vklb.Generators.Model;

namespace Vklb.Generators.Deriving;

/// <summary>The largest absolute wave speed, from what a law declares or from its Jacobian.</summary>
internal static class WaveSpeeds
{
    /// <summary>
    /// Terms whose maximum is the largest speed along an axis. There are none for a law of more than two variables
    /// that declares no speeds: the runtime bounds those from powers of the generated Jacobian.
    /// </summary>
    public static IEnumerable<Expr> Terms(SpecialisedLaw law, int axis)
    {
        if (law.Model.SpeedKind != SpeedKind.None)
            return law.Model.SpeedKind == SpeedKind.Bound
                ? Alternatives(law.Speeds(axis)[0])
                : Magnitudes(law.Speeds(axis));
        if (law.State.Length > 2)
            return [];

        var a = Derivative.Jacobian(law.Flux(axis));
        if (a.Length == 1)
            return [a[0].Call("Abs")];

        // λ = (a + d)/2 ± √(((a − d)/2)² + bc); rounding can take the radicand just below zero.
        var half = 0.5 * (a[0] - a[3]);
        return [(0.5 * (a[0] + a[3])).Call("Abs") + ((half * half) + (a[1] * a[2])).Call("Abs").Call("Sqrt")];
    }

    public static Expr Largest(Graph graph, IEnumerable<Expr> terms) =>
        terms.Distinct().DefaultIfEmpty(graph.Zero).Aggregate(Larger);

    /// <summary>The coefficients of Π(x − scale·λ) over the speeds, from x⁰ up. A pair u ± √s needs no root.</summary>
    public static Expr[] Polynomial(Expr[] speeds, Expr scale)
    {
        var (zero, one, pairs) = (scale.Graph.Zero, scale.Graph.One, Pairs(speeds));
        Expr Square(Expr c) => c.Calls("Sqrt") ? c[0] : c * c;
        var factors = pairs.Select(pair => (Flow: scale * pair[0], Spread: scale * scale * Square(pair[1])))
            .Select(pair => new[] { (pair.Flow * pair.Flow) - pair.Spread, -(pair.Flow + pair.Flow), one })
            .Concat(speeds.Where(speed => !pairs.Any(pair => speed == pair || speed == pair[0] + pair[1]))
                .Select(speed => new[] { -(scale * speed), one }));
        return factors.Aggregate((a, b) =>
        [
            .. Enumerable.Range(0, a.Length + b.Length - 1).Select(power =>
                a.Select((term, i) => power - i is var j && j >= 0 && j < b.Length ? term * b[j] : zero)
                    .Aggregate((x, y) => x + y)),
        ]);
    }

    /// <summary>
    /// max(u + c, v + c) is max(u, v) + c to the bit, and leaves less to do once the slow c is known.
    /// </summary>
    private static Expr Larger(Expr a, Expr b) =>
        a.Op == Op.Add && b.Op == Op.Add && a.Operands.Intersect(b.Operands).FirstOrDefault() is { } c
            ? a[a[0] == c ? 1 : 0].Call("Max", b[b[0] == c ? 1 : 0]) + c
            : a.Call("Max", b);

    /// <summary>Each u − c for which u + c is a speed too.</summary>
    private static Expr[] Pairs(Expr[] speeds) =>
        [.. speeds.Where(speed => speed.Op == Op.Subtract && speeds.Contains(speed[0] + speed[1]))];

    private static IEnumerable<Expr> Alternatives(Expr bound) =>
        bound.Calls("Max") ? bound.Operands.SelectMany(Alternatives) : [bound.Call("Abs")];

    /// <summary>Speeds come in pairs u ± c about a flow speed, and the largest of all those is |u| + max |c|.</summary>
    private static IEnumerable<Expr> Magnitudes(Expr[] speeds)
    {
        var pairs = Pairs(speeds);
        var paired = pairs.SelectMany(pair => new[] { pair, pair[0], pair[0] + pair[1] });
        return pairs.GroupBy(pair => pair[0])
            .Select(fan => fan.Key.Call("Abs") + Largest(fan.Key.Graph, fan.Select(pair => pair[1].Call("Abs"))))
            .Concat(speeds.Except(paired).Select(speed => speed.Call("Abs")));
    }
}
