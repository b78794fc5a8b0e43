using Vklb.Generators.Algebra;

namespace Vklb.Generators.Deriving.Limited;

/// <summary>All that the limited scheme's kernels are made from.</summary>
internal sealed class LimitedLaw
{
    public LimitedLaw(SpecialisedLaw law)
    {
        Law = law;
        Form = new(law);
        Wetting = new(law, Form);
        Linear = [.. law.Axes.Select(axis => new Quasilinear(law, Form, axis))];
        Waves = [.. law.Axes.Select(axis => new Waves(law, Form, Linear[axis], axis))];
    }

    public SpecialisedLaw Law { get; }

    public Graph Graph => Law.Graph;

    public PrimitiveForm Form { get; }

    public Wetting Wetting { get; }

    public Quasilinear[] Linear { get; }

    public Waves[] Waves { get; }

    public bool IsScalar => Form.Free.Length == 1;

    public bool CanTurn => Waves.Any(waves => waves.Turning.Length > 0);

    /// <summary>
    /// A row of faces holds W at each cell's lower face and at its upper one, from run 0; the roughness along the other
    /// axes; whether a speed turns; and, for a law with products, W at the centre.
    /// </summary>
    public int UpperRun => Form.W.Length;

    public int AcrossRun => 2 * Form.W.Length;

    public int TurnsRun => AcrossRun + 1;

    public int CentreRun => AcrossRun + 2;

    /// <summary>A number of the runtime's that differs by axis.</summary>
    public Expr Along(int axis, string constant) => Graph.Uniform($"k.{constant}[{axis}]").Named(constant);
}
