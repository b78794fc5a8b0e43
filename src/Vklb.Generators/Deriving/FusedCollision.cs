using Vklb.Generators.Algebra;
using Vklb.Stepping;

namespace Vklb.Generators.Deriving;

/// <summary>
/// The limited collision with the monotone equilibrium, sensor and all, in one loop. It works out the equilibria of a cell's
/// neighbours again, and overwrites populations that it has just read, so little but U and the populations passes through the
/// caches. The runtime's Limiter has the same formulas for any equilibrium.
/// </summary>
internal sealed class FusedCollision(Equilibria equilibria)
{
    /// <summary>Beyond these, repeating the flux costs more than it saves, or the JIT stops keeping values in registers.</summary>
    private const int MostVariables = 6, MostOperationsPerVariable = 16;

    private readonly SpecialisedLaw law = equilibria.Law;
    private readonly Graph graph = equilibria.Law.Graph;

    public static bool Suits(SpecialisedLaw law) => law.Dimensions > 1 && law.State.Length <= MostVariables && law.Axes.All(axis =>
        Expr.Reachable(law.Flux(axis)).Where(node => node.Rate == Rate.PerCell).ToArray() is var work
        && work.Length <= MostOperationsPerVariable * law.State.Length
        && !work.Any(node => node.Op == Op.Call && !Functions.HasInstruction(node.Label!)));

    public Kernel Kernel()
    {
        List<Step> steps = [];
        var smoothness = Sense(steps);
        IEnumerable<Step> Collisions(Expr? partly) => law.Axes.SelectMany(axis => Collide(axis, partly));
        steps.Add(new Shortcut("Where all is smooth, nothing is limited.", smoothness, [.. Collisions(null)], [.. Collisions(smoothness)]));
        var across = law.Axes.Skip(1).ToArray();
        return new(steps)
        {
            Places =
            [
                new("upX"), new("downX"),
                .. across.SelectMany(axis => (Place[])
                [
                    Cells(axis, -2), Cells(axis, -1), Cells(axis, 1), Cells(axis, 2),
                    .. Populations("forth", axis), .. Populations("back", axis),
                ]),
            ],
            Prefetched = (
            [
                Cells(law.Dimensions - 1, 2), new("upX"), new("downX"),
                .. across.SelectMany(axis => (Place[])[Populations("forth", axis)[2], Populations("back", axis)[2]]),
            ], law.State.Length),
        };
    }

    private static string Side(int offset) => offset switch { -2 => "TwoBehind", -1 => "Behind", 1 => "Ahead", 2 => "TwoAhead", _ => "" };

    private static Place Cells(int axis, int offset) =>
        axis == 0 || offset == 0 ? Place.Input with { Shift = offset } : new($"u{Side(offset)}{"XYZ"[axis]}");

    private static Place[] Populations(string way, int axis) =>
        [.. Enumerable.Range(-1, 3).Select(offset => new Place($"{way}{Side(offset)}{"XYZ"[axis]}"))];

    private static Expr Larger(Expr a, Expr b) => a.Call(Functions.LargerSize, b);

    private static Expr Min(Expr a, Expr b) => a.Call("MinNative", b);

    private static Expr Max(Expr a, Expr b) => a.Call("MaxNative", b);

    private Expr[] State(int axis, int offset) =>
        [.. law.Names.Select((name, v) => Cells(axis, offset).Load(graph, v).Named($"{name}_{Side(offset)}_{"XYZ"[axis]}"))];

    /// <summary>Sizes and lower differences are halved: |a + b| + |a − b| = 2 max(|a|, |b|), and likewise for three terms.</summary>
    private Expr Sense(List<Step> steps)
    {
        var (roughness, variation, three) = (graph.Zero, graph.Zero, graph.Constant(-3));
        for (var v = 0; v < law.State.Length; v++)
        {
            var (third, lower, size) = (graph.Zero, graph.Zero, graph.Zero);
            foreach (var axis in law.Axes)
            {
                Expr[] u = [.. Enumerable.Range(-2, 5).Select(offset => State(axis, offset)[v])];
                Expr down = u[2] - u[1], up = u[3] - u[2];
                third += three.MultiplyAdd(up, u[4] - u[1]).Call("Abs") + three.MultiplyAdd(down, u[3] - u[0]).Call("Abs");
                lower += Larger(Larger(up, down), up - down);
                size += Larger(equilibria.Share * u[2], equilibria.Half * equilibria.Flux(axis, law.State)[v]);
                var comment = axis == 0 ? $"The differences of {law.Names[v]}, over the size of its equilibria." : "";
                steps.Add(new Evaluate(comment, [third, lower, size]));
            }

            var inverse = (1 / graph.Constant(Limiter.OwnVariation).MultiplyAdd(lower, Limiter.LeastSize + size)).Named("inverseSize");
            (roughness, variation) = (third.MultiplyAdd(inverse, roughness), lower.MultiplyAdd(inverse, variation));
            steps.Add(new Evaluate("", [roughness, variation]));
        }

        steps.Add(Store.Output("", 0, [variation]));
        const double Width = Limiter.Rough - Limiter.Smooth;
        var ratio = roughness.Named("roughness") / (variation.Named("variation") + graph.Uniform("k.SensorFloor").Named("sensorFloor"));
        var ramp = ratio.MultiplyAdd(graph.Constant(-0.5 / Width), graph.Constant(Limiter.Rough / Width));
        return Min(Max(ramp, graph.Zero), graph.One).Named("smoothness");
    }

    /// <summary>
    /// Along x a population is overwritten where it lies, so the cells before it are remembered. Along another axis the two
    /// swap arrays, each going where the other's row behind was.
    /// </summary>
    private IEnumerable<Step> Collide(int axis, Expr? smoothness)
    {
        var half = axis == 0 ? equilibria.Half : equilibria.HalfAlongSweep;
        var m = Enumerable.Range(-1, 3).Select(offset => equilibria.Central(axis, half, State(axis, offset))).ToArray();
        Place[] forth = Populations("forth", axis), back = Populations("back", axis);
        var (forthHome, backHome) = axis == 0 ? (new Place("upX"), new Place("downX")) : (back[0], forth[0]);
        for (var v = 0; v < law.State.Length; v++)
        {
            Expr Forth(int at) => axis == 0 ? forthHome.Load(graph, v).Earlier(2 - at) : forth[at].Load(graph, v);
            Expr Back(int at) => (axis == 0 ? backHome with { Shift = at } : back[at]).Load(graph, v);
            Write[] writes =
            [
                new(forthHome, v, Relax([m[0].Up[v], m[1].Up[v], m[2].Up[v]], [Forth(0), Forth(1), Forth(2)], smoothness)),
                new(backHome, v, Relax([m[2].Down[v], m[1].Down[v], m[0].Down[v]], [Back(2), Back(1), Back(0)], smoothness)),
            ];
            yield return new Store($"{law.Names[v]} along {"xyz"[axis]}.", writes, Overwrites: true);
        }
    }

    /// <summary>
    /// f* = M + sẼ + (1 − s) minmod(Ẽ, E, M(ahead) − M, 1.5(M − M(behind))), where Ẽ is E damped. The cells run along the
    /// population's direction. With no smoothness given, s = 1.
    /// </summary>
    private Expr Relax(Expr[] m, Expr[] f, Expr? smoothness)
    {
        Expr excess = m[1].Minus(f[1]), beside = m[0].Minus(f[0]).Plus(m[2].Minus(f[2])), s = smoothness ?? graph.One;
        Expr share = graph.Constant(Limiter.DampingShare), rest = graph.Constant(1 - (2 * Limiter.DampingShare));
        var released = (share * s).MultiplyAdd(beside, (rest * s).MultiplyAdd(excess, m[1]));
        if (smoothness is null)
            return released;

        Expr forward = m[2].Minus(m[1]), backward = Limiter.Upstream * m[1].Minus(m[0]), damped = share.MultiplyAdd(beside, rest * excess);
        Expr low = Min(Min(forward, backward), excess), high = Max(Max(forward, backward), excess);
        return (1 - s).Named("limited").MultiplyAdd(Min(Max(damped, Min(high, graph.Zero)), Max(low, graph.Zero)), released);
    }
}
