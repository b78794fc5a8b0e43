using Vklb.Generators.Algebra;
using Vklb.Generators.Algebra.NormalForm;

namespace Vklb.Generators.Deriving.Limited;

/// <summary>
/// The source, however stiff. A step solves U = U* + (1 − θ)Δt S(old) + θΔt S(U), where U* has the other terms. θ is ½
/// for a slow source, which is second order, and tends to 1 as its decay grows stiff.
/// </summary>
internal sealed class SourceSolve(SpecialisedLaw law)
{
    /// <summary>What has decayed below this is zero: its sign would soon be rounding.</summary>
    private const double Underflow = 1e-280;

    private static readonly Place State = Place.Pitched("state");
    private static readonly Place Known = Place.Pitched("known");
    private static readonly Place Weights = Place.Pitched("weights");

    private readonly Graph graph = law.Graph;

    /// <summary>The variables that have a source.</summary>
    public int[] Driven { get; } = [.. Enumerable.Range(0, law.Source.Length).Where(v => !law.Source[v].Is(0))];

    /// <summary>
    /// With z = −Δt tr(∂S/∂U), 1 − θ is 1/(2 + z/3 + z²/18 + z⁴/8). That follows a linear decay closely while it is
    /// slow, and takes the explicit part away as it grows stiff, or it would remove what the waves have already carried
    /// off.
    /// </summary>
    public Kernel ExplicitPart()
    {
        var (rates, slopes) = At(new Place("old").Load(graph, 0, law.Names, "old_"));
        var (next, length) = (new Place("carried").Load(graph, 0, law.Names), graph.Uniform("length"));
        var trace = slopes.Select((row, i) => row[i]).Sum();
        var z = trace.Is(0) ? trace : (-length * trace).Max(graph.Zero).Named("stiffness");
        var early = (length / (2 + (z * ((1.0 / 3) + (z * ((1.0 / 18) + (0.125 * z * z))))))).Named("early");
        return new([State.Write("", next), Weights.Write("", [length - early]),
            Write(Known, Driven.Select((v, i) => next[v] + (early * rates[i])))]);
    }

    /// <summary>
    /// A step of Newton's method on U − weight·S(U) = known, in each finite cell whose residual is above its terms'
    /// rounding.
    /// </summary>
    public Kernel Relax()
    {
        var (u, weight) = (State.Load(graph, 0, law.Names), Weights.Load(graph, 0).Named("weight"));
        var (rates, slopes) = At(u);
        Expr[] values = [.. Driven.Select(v => u[v])], known = [.. Driven.Select(v => Known.Load(graph, v))];
        var residuals = known.Plus(rates.Times(weight)).Minus(values);
        Expr Size(int i) => values[i].Abs() + known[i].Abs()
            + (weight * (rates[i].Abs()
                + slopes[i].Zip(values, (slope, value) => slope.Abs() * ((1e13 * Underflow) + value.Abs())).Sum()));
        var solved = residuals.Select((residual, i) => residual.Abs()
            .Below(Underflow + (graph.Uniform("tolerance") * Size(i)))).Aggregate((a, b) => a & b);
        var rests = (solved | !values.Select(Vectors.Abs).Sum().IsFinite()).Named("rests");

        // Where the source feeds itself faster than the step, as at an ignition, Newton's step points the wrong way. A
        // plain one does not.
        var ignites = graph.Constant(0.9).Below(weight * slopes.Select((row, i) => row[i]).Sum());
        Expr Entry(Expr slope, bool isDiagonal) => !isDiagonal ? -(weight * slope)
            : slope.Is(0) ? graph.One
            : ignites.Choose((1 - (weight * slope)).Max(graph.One), 1 - (weight * slope));
        var moved =
            values.Plus(
                LinearSystem.Solve(
                    [.. slopes.Select((row, i) => row.Select((slope, j) => Entry(slope, i == j)).ToArray())],
                    residuals, x => x));
        var step =
            Write(State, moved.Select((value, i) => rests.Choose(
                values[i], value.Abs().Below(graph.Constant(Underflow)).Choose(graph.Zero, value))));
        return new([Place.Pitched("unsolved").Write("", [rests.Choose(graph.Zero, graph.One)]),
            new Shortcut("", rests, [], [step])]);
    }

    private Store Write(Place place, IEnumerable<Expr> values) =>
        new("", [.. values.Select((value, i) => new Write(place, Driven[i], value))], Overwrites: true);

    /// <summary>S of the driven variables, and its derivative by them.</summary>
    private (Expr[] Rates, Expr[][] Slopes) At(Expr[] u)
    {
        Expr[] position =
            [Place.Pitched("x").Load(graph, 0), graph.Uniform("y"), graph.Uniform("z"), graph.Uniform("time")];
        Expr[] Here(IEnumerable<Expr> formulas) =>
            formulas.ToArray().Replace([.. law.State, .. law.Position], [.. u, .. position]);
        var jacobian = Derivative.Jacobian(law.Source);
        return (Here(Driven.Select(v => law.Source[v])),
            [.. Driven.Select(v => Here(Driven.Select(by => jacobian[(v * u.Length) + by])))]);
    }
}
