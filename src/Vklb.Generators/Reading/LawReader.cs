using Microsoft.CodeAnalysis;
using Vklb.Generators.Algebra;
using Vklb.Generators.Diagnostics;
using Vklb.Generators.Model;

namespace Vklb.Generators.Reading;

/// <summary>The first stage: from a law's class to its <see cref="LawModel"/>, or a <see cref="Refusal"/>.</summary>
internal static class LawReader
{
    /// <summary>The Jacobian is unrolled, and grows as the square of this.</summary>
    private const int MostVariables = 40;

    public static LawModel Read(INamedTypeSymbol law, Compilation compilation, CancellationToken cancellation)
    {
        var (place, members, names, graph) = (LawClass.Locate(law), new LawMembers(law), new CaseNames(), new Graph());
        var conserved = members.Variables.Select(variable => names.Claim(variable, variable.Type)).ToEquatable();
        var derived = members.Derived.Select(method => names.Claim(method, method.ReturnType)).ToEquatable();
        var parameters = members.Parameters.Select(
            member => names.Claim(member, (member as IPropertySymbol)?.Type ?? ((IFieldSymbol)member).Type)).ToEquatable();
        var maxima = members.GridMaxima.Select(maximum => names.Claim(maximum.Property, maximum.Property.Type)).ToEquatable();
        var primitiveNames = new CaseNames();
        var primitive = (members.Primitive?.Parameters ?? []).Select(input => primitiveNames.Claim(input, input.Type)).ToEquatable();
        var width = conserved.Sum(quantity => quantity.Width);
        if (width > MostVariables)
            throw new Refusal(Rules.TooLarge, members.State, $"{MostVariables} variables");

        var uniforms = Leaves(parameters.Concat(maxima), i => graph.Uniform($"k.Parameters[{i}]"));
        var known = members.Parameters.Concat(members.GridMaxima.Select(maximum => maximum.Property))
            .Select((member, i) => (member, i)).ToDictionary(pair => pair.member, pair => uniforms[pair.i], SymbolEqualityComparer.Default);
        var interpreter = new Interpreter(compilation, law, graph, known, cancellation);

        // Inputs are numbered: the state, then the position and the time, then the primitive variables.
        var u = new Value(Leaves(conserved, graph.Input));
        var n = Value.Of(Enumerable.Range(0, 3).Select(axis => graph.Leaf(Op.Normal, axis)));
        var x = Value.Of("xyz".Select((name, axis) => graph.Input(width + axis).Named($"{name}")));
        EquatableArray<Expr> Formula(IMethodSymbol? method, params Value[] arguments) =>
            (method is null ? [] : interpreter.Read(method, [.. arguments.Take(method.Parameters.Length)]).Nodes).ToEquatable();

        EquatableArray<Expr> Maximised(IPropertySymbol property, IMethodSymbol method) =>
            Formula(method, u, n) is var formula
                && Expr.Reachable(formula).Intersect(uniforms.Skip(parameters.Count).Select(leaf => leaf.Node)).Any()
                ? throw new Refusal(
                    Rules.BadGridMaximum, property, property.Name, $"comes from '{method.Name}', which must not itself use a grid maximum")
                : formula;

        var change = new Value(Leaves(conserved, i => graph.Leaf(Op.Input, i, Inputs.Change), "change_"));
        var gradients = (members.Diffusion?.Parameters.Skip(2) ?? []).Select(input => GradientOf(input, [.. conserved, .. derived]))
            .ToEquatable();
        var formulas = new Formulas<Expr>(
            Derived: members.Derived.SelectMany(method => Formula(method, u)).ToEquatable(),
            Flux: Formula(members.Flux, u, n),
            Speeds: Formula(members.Speeds, u, n),
            FromPrimitive: Formula(members.Primitive, Leaves(primitive, i => graph.Input(width + 4 + i))),
            Source: Formula(members.Source, u, x, graph.Input(width + 3).Named("time")),
            Product: Formula(members.Product, u, change, n),
            Diffusion: Formula(members.Diffusion, [u, n, .. GradientLeaves(gradients, graph)]),
            GridMaxima: members.GridMaxima.SelectMany(maximum => Maximised(maximum.Property, maximum.Method)).ToEquatable());
        if (members.Speeds is { } declared && formulas.Speeds.Count == 0)
            throw new Refusal(Rules.BadSignature, declared, declared.Name, "a list of at least one speed");

        var (image, roots) = GraphImage.Capture(formulas);
        var speeds = members.Speeds is null ? SpeedKind.None : members.Speeds.Has("MaxSpeed") ? SpeedKind.Bound : SpeedKind.Eigenvalues;
        var equilibrium = law.Attribute("ConservationLaw")?.NamedArguments.FirstOrDefault().Value.Value as int?;
        var state = members.State.ToDisplayString(SymbolDisplayFormat.FullyQualifiedFormat);
        return new(place, state, equilibrium, conserved, derived, primitive, parameters, maxima, gradients, speeds, image, roots);
    }

    /// <summary>The quantity that a parameter such as <c>velocityGradient</c> names.</summary>
    private static Quantity GradientOf(IParameterSymbol input, Quantity[] known) =>
        known.FirstOrDefault(quantity => CaseNames.Of(input.Name) == quantity.Name + "_gradient" && quantity.IsVector == input.Type.IsMat())
        ?? throw new Refusal(Rules.BadSignature, input, input.Name,
            "named for a conserved or derived quantity: a Vec such as 'densityGradient' for a double, or a Mat for a Vec");

    private static Value[] GradientLeaves(IEnumerable<Quantity> quantities, Graph graph)
    {
        var next = 0;
        Value Row(string name) => Value.Of("xyz".Select(axis => graph.Leaf(Op.Input, next++, Inputs.Gradient).Named($"d{axis}_{name}")));
        return [.. quantities.Select(quantity => quantity.IsVector ? new Value(quantity.Components.Select(Row)) : Row(quantity.Name))];
    }

    /// <summary>A value for each quantity, whose numbers are consecutive leaves.</summary>
    private static Value[] Leaves(IEnumerable<Quantity> quantities, Func<int, Expr> leaf, string prefix = "")
    {
        var next = 0;
        return
        [
            .. quantities.Select(quantity =>
            {
                Expr[] leaves = [.. quantity.Components.Select(name => leaf(next++).Named(prefix + name))];
                return quantity.IsVector ? Value.Of(leaves) : new Value(leaves[0]);
            }),
        ];
    }
}
