using Vklb.Generators.Algebra;
using static Vklb.Generators.Deriving.KernelMethod;

namespace Vklb.Generators.Deriving.Limited;

/// <summary>The kernels of the limited scheme. The runtime's class of this name says what each reads and writes.</summary>
internal static class LimitedKernels
{
    private const string Tail = "nuint count";

    private static readonly Place State = new("state"), Cells = Place.Pitched("cells");

    public static KernelClass Of(SpecialisedLaw law)
    {
        var limited = new LimitedLaw(law);
        var (form, wetting) = (limited.Form, limited.Wetting);
        var (half, surveys, slow) = (new HalfStep(limited), new Surveys(limited), new SlowTerms(limited));
        var u = State.Load(law.Graph, 0, law.Names);

        List<KernelMethod> methods =
        [
            One("Primitives", new([Cells.Write("W.", Expr.Substitute(form.ToW, u))]), Rows("state", "cells") + "nuint stride, " + Tail),
            Each("Roughness", law, axis => new Roughness(limited, axis).Kernel(), Rows("behind", "here", "ahead", "roughness", "faces") + Tail),
            Each("Drift", law, half.Drift, Rows("cells", "faces", "before", "centres") + Tail),
            One("FaceStates", half.States(), Rows("cells", "centres", "faces") + Tail),
            Each("Flows", law, axis => new FaceFlows(limited, axis).Kernel(), Rows("below", "above", "flows") + Tail),
            One("Survey", new("", surveys.Survey)),
            One("Screen", new("", [surveys.Screen])),
            One("Conserved", new([Place.Pitched("state").Write("U.", form.At(form.FromW, form.Load(Cells)))]), Rows("cells", "state") + Tail),
        ];
        if (wetting.NonNegative.Length > 0)
            methods.Add(One("Clean", new([Changes(u, wetting.Cleaned(u))]), Rows("state") + "nuint stride, " + Tail));
        if (slow.Driven.Length > 0)
            methods.Add(One("Source", slow.Source(), Rows("state", "x") + "double y, double z, double time, " + Rows("rates") + Tail));
        if (law.Dimensions < 3)
            methods.Add(One("Hoop", slow.Hoop(), Rows("cells", "hoop") + Tail));
        if (law.Dimensions < 3 || law.HasDiffusion || slow.Driven.Length > 0)
            methods.Add(One("Nudge", half.Nudge(), Rows("centres", "change") + Tail));
        if (law.HasDiffusion)
        {
            methods.Add(One("Potentials", slow.Potentials(), Rows("cells") + Tail));
            methods.Add(Each("Diffusion", law, slow.Diffusion, Rows("faces", "flows") + Tail));
        }

        return new("Limited", [.. methods])
        {
            ScalarMethods =
            [
                One("UniformSpeeds", new("", surveys.Uniform)),
                Each("Speeds", law, axis => new("", Speeds(limited, axis))),
            ],
            ScalarProperties = [("LimitedLayout", "Layout", Layout(limited, surveys, slow))],
        };
    }

    private static string Rows(params string[] names) => string.Concat(names.Select(name => $"ref double {name}, "));

    private static Store Changes(Expr[] old, Expr[] values) =>
        new("", [.. values.Select((value, v) => new Write(State, v, value)).Where(write => write.Value != old[write.Row])], Overwrites: true);

    private static Expr[] Speeds(LimitedLaw law, int axis)
    {
        var waves = law.Waves[axis];
        return law.Form.At([waves.Low, waves.Middle, waves.High, law.Graph.Constant(waves.BendShare)], law.Form.ToW);
    }

    private static string Layout(LimitedLaw law, Surveys surveys, SlowTerms slow)
    {
        static string List(IEnumerable<int> items) => $"[{string.Join(", ", items)}]";
        static string Truth(bool value) => value ? "true" : "false";
        var wetting = law.Wetting;
        string[] arguments =
        [
            $"NonNegative: {List(wetting.NonNegative)}",
            $"Carried: {List(wetting.Carried)}",
            $"Driven: {List(slow.Driven)}",
            $"CanTurn: {Truth(law.CanTurn)}",
            $"Rides: {Truth(surveys.Rides)}",
            $"HasRange: {Truth(surveys.HasRange)}",
            $"SurveyUsesGridMaxima: {Truth(surveys.UsesGridMaxima)}",
        ];
        return $"new({string.Join(", ", arguments)})";
    }
}
