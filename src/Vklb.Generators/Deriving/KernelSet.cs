using Vklb.Generators.Algebra;

namespace Vklb.Generators.Deriving;

/// <summary>A method of the runtime's kernel classes: one kernel, or one for each axis.</summary>
internal sealed record KernelMethod(string Name, bool PerAxis, Kernel[] Kernels);

/// <summary>Every kernel of a law in one dimension. The runtime's RowKernels and PointKernels say what each reads and writes.</summary>
internal sealed class KernelSet
{
    public KernelSet(SpecialisedLaw law)
    {
        KernelMethod One(string name, Kernel kernel) => new(name, false, [kernel]);
        KernelMethod Each(string name, string comment, Func<int, IEnumerable<Expr>> values) =>
            new(name, true, [.. law.Axes.Select(axis => new Kernel(comment, values(axis)))]);

        var (graph, central, weighted, survey) = (law.Graph, new Equilibria(law), new WeightedEquilibria(law), new Survey(law));
        var direct = new DirectStep(law, survey);
        Expr[] tangent = [.. law.State.Select((_, i) => graph.Leaf(Op.Input, law.State.Length + i, label: "").Named($"v{i}"))];

        KernelMethod[] none = [];
        (Law, HasFusedCollision, SurveyUsesGridMaxima) = (law, FusedCollision.Suits(law), survey.UsesGridMaxima);
        Rows =
        [
            One("Central", central.Kernel()),
            One("Weighted", weighted.Kernel()),
            .. law.Dimensions == 1 ? none : [One("CentralStep", direct.Central(central)), One("WeightedStep", direct.Weighted(weighted))],
            .. HasFusedCollision ? [One("Collide", new FusedCollision(central).Kernel())] : none,
            One("Stream", Streaming.Of(law, survey)),
            One("Survey", new([survey.Of(law.State, Place.Output)])),
            Each("Jacobian", "∂F/∂U, row by row.", axis => Derivative.Jacobian(law.Flux(axis))),
        ];
        Points =
        [
            Each("Flux", "F.", law.Flux),
            Each("Product", "(∂F/∂U) v.", axis => Derivative.Product(law.Flux(axis), tangent)),
            Each("Speeds", "The largest speed, then those declared.",
                axis => [WaveSpeeds.Largest(graph, WaveSpeeds.Terms(law, axis)), .. law.Speeds(axis)]),
            One("UniformSpeed", new("The largest speed that does not depend on the state.", [survey.UniformSpeed])),
            One("Derived", new("The derived quantities.", law.Derived.SelectMany(item => item.Values))),
            One("FromPrimitive", new("The conserved variables.", law.FromPrimitive)),
            One("Source",
                new("S, then ∂S/∂U row by row.", law.Source.Length == 0 ? [] : [.. law.Source, .. Derivative.Jacobian(law.Source)])),
        ];
    }

    public SpecialisedLaw Law { get; }

    /// <summary>Emitted at every vector width.</summary>
    public KernelMethod[] Rows { get; }

    /// <summary>Emitted as scalar code only.</summary>
    public KernelMethod[] Points { get; }

    public bool HasFusedCollision { get; }

    public bool SurveyUsesGridMaxima { get; }
}
