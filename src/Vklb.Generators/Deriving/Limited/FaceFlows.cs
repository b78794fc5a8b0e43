using Vklb.Generators.Algebra;
using Vklb.Generators.Algebra.NormalForm;

namespace Vklb.Generators.Deriving.Limited;

/// <summary>
/// What crosses a face: the flux of Harten, Lax and van Leer, plus the term of Degond, Peyrard, Russo and Villedieu
/// that bends the waves' weights into a parabola through |λ| at the lowest, mean and highest speed.
/// </summary>
internal sealed class FaceFlows
{
    /// <summary>Keeps a reciprocal finite where nothing moves.</summary>
    private const double Tiny = 1e-290;

    /// <summary>Two materials whose ∂U/∂W differ by more than this share get no bend between them.</summary>
    private const double Alike = 0.1;

    private static readonly Place Below = Place.Pitched("below");
    private static readonly Place Above = Place.Pitched("above");
    private static readonly Place Flows = Place.Pitched("flows");

    private readonly LimitedLaw law;
    private readonly PrimitiveForm form;
    private readonly Quasilinear linear;
    private readonly Graph graph;
    private readonly int axis;

    /// <summary>
    /// U, F and the three speeds, settled so that two equal states give equal bits and no flow between them.
    /// </summary>
    private readonly Expr[] formulas;

    public FaceFlows(LimitedLaw law, int axis)
    {
        this.law = law;
        this.axis = axis;
        form = law.Form;
        linear = law.Linear[axis];
        graph = law.Graph;
        var waves = law.Waves[axis];
        Expr low = QuickRoots.OfQuotients(waves.Low, form), high = QuickRoots.OfQuotients(waves.High, form);
        formulas = law.Wetting.Guarded([.. form.FromW, .. linear.Flux, low, waves.Middle, high]);
        formulas = [.. formulas.Select(Rounding.Settle(formulas))];
    }

    public Kernel Kernel()
    {
        Expr[] lower = form.Load(Below, law.UpperRun, "left_"), upper = form.Load(Above, 0, "right_");
        if (law.Wetting.HasBed)
            (lower, upper) = law.Wetting.Level(lower, upper);
        Side left = SideAt(lower), right = SideAt(upper), mean = SideAt(lower.Midway(upper));
        var bounds = Bounds(left, right, mean);
        List<Step> steps = [];
        var speeds = Early(steps, "The speeds of later faces.", ("low", bounds.Low), ("high", bounds.High));
        var (low, high) = (speeds[0], speeds[1]);
        var (lean, bend) = Weights(low, 0.5 * (left.Middle + right.Middle), high);
        bend = law.IsScalar ? graph.Zero : law.Wetting.IsWet(mean.W).Choose(bend, graph.Zero);

        Expr[] jump =
            [.. right.U.Select((u, v) => law.Wetting.HasBed && law.Law.IsFixed(v) ? graph.Zero : u.Minus(left.U[v]))];
        var across = linear.Product((mean.W, left.U.Midway(right.U)), jump);
        var imbalance = right.Flux.Zip(left.Flux, (a, b) => a.Minus(b)).ToArray().Plus(across);
        var flow = left.Flux;
        var hasMaterials = !law.Wetting.HasBed
            && law.Law.Free.Any(v => form.FromW[v].DependsOn(form.Fixed.Select(j => form.W[j])));
        if (hasMaterials)
        {
            var plain = flow.Plus(jump.Times(lean * high)).Minus(imbalance.Times(lean));
            (flow, jump, bend) = BetweenMaterials(left, right, (low, high), imbalance, plain, bend);
            (lean, bend) = (graph.Zero, law.IsScalar ? graph.Zero : bend);
        }

        // lean (high − A) ΔU − bend (A − low)(A − high) ΔU. The jump of the flux stands for A ΔU throughout, or it
        // would differ seen in a mirror.
        Expr[] weights = [high * (lean - (bend * low)), (bend * (low + high)) - lean, bend];
        if (!hasMaterials)
            weights = Early(steps, "The weights of the next faces.",
                ("ofJump", weights[0]), ("ofImbalance", weights[1]), ("bend", weights[2]));
        flow = flow.Plus(jump.Times(weights[0])).Plus(imbalance.Times(weights[1]));
        if (!law.IsScalar)
            flow = flow.Minus(law.Wetting.WhereWet(mean.W, linear.TimesConserved(mean.W, imbalance)).Times(weights[2]));

        flow = law.Law.Moving(law.Law.Whole(flow));
        steps.Add(law.Law.HasProduct
            ? Flows.Write("What leaves the cell below, then what enters the one above.",
                WithProducts(flow, across, left, right))
            : Flows.Write("The flux.", flow));
        return new([.. steps]);
    }

    /// <summary>Adds a stage for values that end long chains, which the next stage then need not wait for.</summary>
    private Expr[] Early(List<Step> steps, string comment, params (string Name, Expr Value)[] values)
    {
        steps.Add(new Lookahead(comment, [.. values.Where(each => each.Value.Rate != Rate.PerRow)]));
        return [.. values.Select(each => each.Value.Rate == Rate.PerRow
            ? each.Value
            : graph.Leaf(Op.Final, label: each.Name))];
    }

    /// <summary>
    /// The weight's parabola passes through the mean speed, and is fitted on the side of zero that has the less room.
    /// </summary>
    private (Expr Lean, Expr Bend) Weights(Expr low, Expr middle, Expr high)
    {
        Expr width = (high - low).Named("width"), fastest = (-low).Max(high).Named("fastest");
        var room = graph.Zero.Below(middle).Choose(-low, high);
        var reach = room + middle.Abs() + (1e-30 * width);
        var inverse = 1 / (Tiny + (law.IsScalar ? width : reach * width * fastest));
        var lean = (low * (law.IsScalar ? inverse : inverse * (reach * fastest))).Named("lean");
        return (lean, Sharpness() * inverse * (2 * room * fastest).Min(reach * width));
    }

    private Side SideAt(Expr[] state)
    {
        var (w, p) = (law.Wetting.Stilled(state), state.Length);
        var values = form.At(formulas, w);
        return new(w, [.. values.Take(p)], [.. values.Skip(p).Take(p)],
            values[2 * p], values[(2 * p) + 1], values[(2 * p) + 2]);
    }

    /// <summary>
    /// Speeds on either side of zero that bound all waves. Caution makes them equal, which is Rusanov's flux.
    /// </summary>
    private (Expr Low, Expr High) Bounds(Side left, Side right, Side mean)
    {
        Expr low = left.Low.Min(right.Low), high = left.High.Max(right.High);
        if (law.IsScalar)
            (low, high) = (low.Min(mean.Low), high.Max(mean.High));
        if (law.CanTurn)
        {
            var turns = graph.Zero.Below(Below.Load(graph, law.TurnsRun).Max(Above.Load(graph, law.TurnsRun)));
            var top = law.Along(axis, "TopSpeed");
            (low, high) = (turns.Choose(low.Min(-top), low), turns.Choose(high.Max(top), high));
        }

        Expr caution = graph.Uniform("k.Caution").Named("caution"), hidden = law.Along(axis, "HiddenSpeed");
        return (low.Min(graph.Uniform($"-k.HiddenSpeed[{axis}]") - (caution * high)),
            high.Max(hidden - (caution * low)));
    }

    /// <summary>
    /// Half the share of the bend that is used. None is beside a shock along another axis, which it would break up.
    /// </summary>
    private Expr Sharpness()
    {
        var share = 0.5 * law.Waves[axis].BendShare * (1 - graph.Uniform("k.Caution"));
        var across = law.Law.Dimensions == 1
            ? graph.Zero
            : Below.Load(graph, law.AcrossRun).Max(Above.Load(graph, law.AcrossRun));
        return share - (share * across);
    }

    /// <summary>
    /// Both sides reach one primitive state, each in its own material. Where that has no solution, the plain flow
    /// stands. The jump that is bent is then that of W alone.
    /// </summary>
    private (Expr[] Flow, Expr[] Jump, Expr Bend) BetweenMaterials(
        Side left, Side right, (Expr Low, Expr High) speeds, Expr[] imbalance, Expr[] plain, Expr bend)
    {
        var rows = law.Law.Free;
        Expr[][] Conversion(Expr[] w) =>
            [.. rows.Select(v => form.At([.. form.Free.Select(j => linear.Conversion[v][j])], w))];
        Expr[] Whole(Expr[] free) =>
            [.. plain.Select((_, v) => Array.IndexOf(rows, v) is >= 0 and var i ? free[i] : graph.Zero)];
        Expr[][] here = Conversion(left.W), there = Conversion(right.W);
        Expr[] rise = [.. form.Free.Select(j => right.W[j] - left.W[j])];

        var excess = there.Times(rise).Times(speeds.High).Minus([.. rows.Select(v => imbalance[v])]);
        var shift = LinearSystem.Solve(
            [.. there.Zip(here, (a, b) => a.Times(speeds.High).Minus(b.Times(speeds.Low)))], excess, x => x);
        var change = Whole(here.Times(shift).Times(speeds.Low));
        var alike = there.Zip(
            here, (a, b) => a.Minus(b).Select(Vectors.Abs).Sum().AtMost(Alike * a.Plus(b).Select(Vectors.Abs).Sum()))
            .Aggregate((a, b) => a & b);
        return (change.Sum().IsFinite().Choose(left.Flux.Plus(change), plain),
            Whole(here.Times(rise).Midway(there.Times(rise))),
            alike.Choose(bend, graph.Zero));
    }

    /// <summary>Each side adds the midpoint rule for the product, from its cell's centre to the face.</summary>
    private Expr[] WithProducts(Expr[] flow, Expr[] across, Side left, Side right)
    {
        Expr[] below = form.Load(Below, law.CentreRun, "below_"), above = form.Load(Above, law.CentreRun, "above_");
        Expr[] inner = form.At(form.FromW, below), outer = form.At(form.FromW, above);
        return
        [
            .. flow.Plus(linear.Product((below.Midway(left.W), inner.Midway(left.U)), left.U.Minus(inner))),
            .. flow.Minus(across)
                .Minus(linear.Product((above.Midway(right.W), outer.Midway(right.U)), outer.Minus(right.U))),
        ];
    }

    private sealed record Side(Expr[] W, Expr[] U, Expr[] Flux, Expr Low, Expr Middle, Expr High);
}
