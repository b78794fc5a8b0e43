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

        var (graph, central, weighted) = (law.Graph, new Equilibria(law), new WeightedEquilibria(law));
        var terms = law.Axes.SelectMany(axis => WaveSpeeds.Terms(law, axis)).ToLookup(term => term.Rate);
        var speed = WaveSpeeds.Largest(graph, terms[Rate.PerCell]).Named("speed");
        var infinity = graph.Constant(double.PositiveInfinity);
        var admissible = (law.Admissible & law.State.Aggregate(speed, (a, b) => a + b).Call("Abs").Below(infinity)).Named("admissible");
        Expr[] tangent = [.. law.State.Select((_, i) => graph.Leaf(Op.Input, law.State.Length + i, label: "").Named($"v{i}"))];

        KernelMethod[] none = [];
        (Law, HasFusedCollision) = (law, FusedCollision.Suits(law));
        Rows =
        [
            One("Central", central.Kernel()),
            One("Weighted", weighted.Kernel()),
            .. law.Dimensions > 1 ? [One("CentralStep", DirectStep.Of(central)), One("WeightedStep", DirectStep.Of(weighted))] : none,
            .. HasFusedCollision ? [One("Collide", new FusedCollision(central).Kernel())] : none,
            One("Survey", new("The largest speed, infinite for an inadmissible state; then the grid maxima.",
                [admissible.Choose(speed, infinity), .. law.GridMaxima])),
            Each("Jacobian", "∂F/∂U, row by row.", axis => Derivative.Jacobian(law.Flux(axis))),
        ];
        Points =
        [
            Each("Flux", "F.", law.Flux),
            Each("Product", "(∂F/∂U) v.", axis => Derivative.Product(law.Flux(axis), tangent)),
            Each("Speeds", "The largest speed, then those declared.",
                axis => [WaveSpeeds.Largest(graph, WaveSpeeds.Terms(law, axis)), .. law.Speeds(axis)]),
            One("UniformSpeed",
                new("The largest speed that does not depend on the state.", [WaveSpeeds.Largest(graph, terms[Rate.PerRow])])),
            One("Derived", new("The derived quantities.", law.Derived.SelectMany(item => item.Values))),
            One("FromPrimitive", new("The conserved variables.", law.FromPrimitive)),
            One("Source",
                new("S, then ∂S/∂U row by row.", law.Source.Length == 0 ? [] : [.. law.Source, .. Derivative.Jacobian(law.Source)])),
        ];

        var firstMaximum = law.Model.Parameters.Sum(parameter => parameter.Width);
        var maxima = law.Model.GridMaxima.Select((_, i) => graph.Uniform($"k.Parameters[{firstMaximum + i}]"));
        SurveyUsesGridMaxima = Expr.Reachable([admissible]).Intersect(maxima).Any();
    }

    public SpecialisedLaw Law { get; }

    /// <summary>Emitted at every vector width.</summary>
    public KernelMethod[] Rows { get; }

    /// <summary>Emitted as scalar code only.</summary>
    public KernelMethod[] Points { get; }

    public bool HasFusedCollision { get; }

    public bool SurveyUsesGridMaxima { get; }
}
