using Vklb.Generators.Algebra;

namespace Vklb.Generators.Deriving.Limited;

/// <summary>Hancock's half step, which carries each cell's parabola to the states at its faces.</summary>
internal sealed class HalfStep(LimitedLaw law)
{
    private static readonly Place Cells = Place.Pitched("cells"), Faces = Place.Pitched("faces");
    private static readonly Place Before = Place.Pitched("before"), Centres = Place.Pitched("centres");

    private readonly PrimitiveForm form = law.Form;

    /// <summary>With ν = Δt/Δx, the curve is −3νA(lower + upper), and the centre drifts by −(ν/2)A(upper − lower + ⅔ curve).</summary>
    public Kernel Drift(int axis)
    {
        var courant = law.Along(axis, "Courant");
        Expr[] w = form.Load(Cells), upper = form.Load(Faces, law.UpperRun, "upper_");
        Expr[] lower = [.. form.Load(Faces, 0, "rise_").Select(rise => -rise)];
        Expr[] Carry(Expr[] v) => law.Wetting.WhereWet(w, law.Linear[axis].TimesPrimitive(w, v));

        var bent = Carry(lower.Plus(upper));
        var drift = Carry(upper.Minus(lower).Minus(bent.Times(2 * courant)));
        return new(
        [
            Faces.Write("The offsets of the faces.", [.. lower.Plus(bent.Times(1.5 * courant)), .. upper.Minus(bent.Times(1.5 * courant))]),
            Centres.Write("The centre.", form.Load(Before, 0, "before_").Minus(drift.Times(0.5 * courant))),
        ]);
    }

    /// <summary>Turns the offsets into states. A cell with an inadmissible one takes its own state on both faces.</summary>
    public Kernel States()
    {
        Expr[] w = form.Load(Cells), centre = form.Load(Centres, 0, "centre_");
        Expr[] lower = centre.Plus(form.Load(Faces, 0, "lower_")), upper = centre.Plus(form.Load(Faces, law.UpperRun, "upper_"));
        var admissible = Admissible();
        var good = (form.At(admissible, lower) & form.At(admissible, upper)).Named("good");
        return new(
        [
            Faces.Write("", [.. good.Choose(lower, w), .. good.Choose(upper, w)]),
            Faces.Write("", law.Law.HasProduct ? good.Choose(centre, w) : [], law.CentreRun),
        ]);
    }

    /// <summary>Moves the centre by a change of U. Where there is none, W keeps its bits.</summary>
    public Kernel Nudge()
    {
        Expr[] centre = form.Load(Centres), change = Place.Pitched("change").Load(law.Graph, 0, law.Law.Names, "change_");
        var moved = Expr.Substitute(form.ToW, form.At(form.FromW, centre).Plus(change));
        var isStill = law.Law.Free.Select(v => change[v].Abs()).Sum().EqualTo(law.Graph.Zero);
        return new([Centres.Write("", isStill.Choose(centre, moved)) with { Overwrites = true }]);
    }

    /// <summary>A polynomial of finite numbers is finite, so only other laws need that checked.</summary>
    private Expr Admissible()
    {
        var isPlain = law.Law.Source.Length == 0 && !Expr.Reachable(form.FromW)
            .Any(node => node.Rate == Rate.PerCell && (node.Op == Op.Call || (node.Op == Op.Divide && node[1].Rate == Rate.PerCell)));
        return form.InW(law.Law.Admissible) & (isPlain ? law.Graph.Truth(true) : form.FromW.Sum().IsFinite());
    }
}
