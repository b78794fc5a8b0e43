using Vklb.Generators.Algebra;

namespace Vklb.Generators.Deriving.Limited;

/// <summary>
/// 0 in ordinary flow. 1 in a strong shock, at a shore, and where a speed turns between a cell's neighbours.
/// </summary>
internal sealed class Roughness(LimitedLaw law, int axis)
{
    /// <summary>
    /// The parts into which the way from one neighbour to the other is cut, to see whether a speed turns.
    /// </summary>
    private const int Parts = 4;

    private static readonly Place Rough = Place.Pitched("roughness"), Faces = Place.Pitched("faces");

    private readonly Graph graph = law.Graph;
    private readonly PrimitiveForm form = law.Form;
    private readonly Waves waves = law.Waves[axis];
    private readonly Expr[] behind = law.Form.Load(Place.Pitched("behind"), 0, "behind_");
    private readonly Expr[] here = law.Form.Load(Place.Pitched("here"));
    private readonly Expr[] ahead = law.Form.Load(Place.Pitched("ahead"), 0, "ahead_");

    public Kernel Kernel()
    {
        var turning = waves.Turning.Select(each => Turns(each.Variable, each.Speed))
            .Aggregate(graph.Truth(false), (a, b) => a | b);
        var mark = Faces.Write("", law.CanTurn ? [turning.Choose(graph.One, graph.Zero)] : [], law.TurnsRun);

        // The banks of a narrow pond look like a smooth trough in the surface, whose peak would be let through.
        var isOpen = new[] { behind, here, ahead }.Select(w => law.Wetting.HasBed
            ? law.Wetting.IsWet(w)
            : graph.Truth(true)).Aggregate((a, b) => a & b);
        var least = (turning | !isOpen).Choose(graph.One, graph.Zero);
        var drop = (form.At(waves.Middle, behind) - form.At(waves.Middle, ahead)).Named("drop");
        if (law.IsScalar || drop.Is(0))
            return new([mark, Rough.Write("", [least])]);

        // The drop of the mean speed across the cell, against the spread of the speeds.
        var spread = form.At(waves.High - waves.Low, behind)
            .Min(form.At(waves.High - waves.Low, ahead)).Named("spread");
        var shock = ((2 * drop / (1e-300 + spread)) - 0.5).Max(graph.Zero).Min(graph.One);
        Step rough = Rough.Write("", [least.Is(0) ? shock : shock.Max(least)]);
        return new([mark, IsCalm(drop) is { } calm
            ? new Shortcut("Most vectors are calm.", calm, [Rough.Write("", [least])], [rough])
            : rough]);
    }

    private Expr Turns(int variable, Expr speed)
    {
        Expr At(int part) => form.At(speed, [.. here.Select((value, j) =>
            j == variable ? behind[j] + ((double)part / Parts * (ahead[j] - behind[j])) : value)]);
        Expr[] rises = [.. Enumerable.Range(0, Parts).Select(part => At(part + 1).Minus(At(part)))];
        return rises.Aggregate(Vectors.Min).Below(graph.Zero) & graph.Zero.Below(rises.Aggregate(Vectors.Max));
    }

    /// <summary>
    /// A test with no division or root that shows the roughness to be 0, if the speeds allow one. It is 0 while the
    /// drop is under half of any one fan's spread.
    /// </summary>
    private Expr? IsCalm(Expr drop)
    {
        const double Margin = 4.01;
        if (waves.Fans.Where(fan => fan.Spread.Rate == Rate.PerRow && !fan.Spread.Is(0))
            .ToArray() is { Length: > 0 } uniform)
            return drop.AtMost(2 / Margin * Waves.Widest(uniform));
        var radicand = waves.Fans.Where(fan => fan.Spread.Calls("Sqrt"))
            .Select(fan => form.Normaliser.AsQuotient(fan.Spread[0].Calls("Abs") ? fan.Spread[0][0] : fan.Spread[0]))
            .FirstOrDefault(quotient => quotient is not null);
        if (radicand is not var (top, bottom))
            return null;
        var square = Margin * drop * drop.Max(graph.Zero);
        Expr IsUnder(Expr[] w) => (square * form.At(bottom, w).Abs()).AtMost(form.At(top, w).Abs());
        return IsUnder(behind) & IsUnder(ahead);
    }
}
