using Microsoft.CodeAnalysis;
using Vklb.Generators.Diagnostics;

namespace Vklb.Generators.Reading;

/// <summary>The marked members of a law, each checked for its shape.</summary>
internal sealed class LawMembers
{
    private readonly INamedTypeSymbol law;

    public LawMembers(INamedTypeSymbol law)
    {
        this.law = law;
        State = (INamedTypeSymbol)(Single("Conserved")
            ?? throw new Refusal(
                Rules.MissingMember, law, law.Name, "its variables, as in '[Conserved] public record struct State(double Density);'"));
        Variables = State.PositionalConstructor() is { Parameters.IsEmpty: false } constructor && State is { IsValueType: true, Arity: 0 }
            ? [.. constructor.Parameters]
            : throw new Refusal(
                Rules.BadSignature, State, State.Name, $"a positional record struct, as in 'record struct {State.Name}(double Density)'");

        Flux = Method(Single("Flux"), IsState, "{0} {1}({0} u, Vec n)", IsState, Symbols.IsVec)
            ?? throw new Refusal(
                Rules.MissingMember, law, law.Name, $"a flux, as in '[Flux] public {State.Name} Flux({State.Name} u, Vec n)'");
        var speeds = Single("WaveSpeeds", "MaxSpeed");
        Speeds = speeds?.Has("MaxSpeed") == true
            ? Method(speeds, Symbols.IsDouble, "double {1}({0} u, Vec n)", IsState, Symbols.IsVec)
            : Method(speeds, type => (type as IArrayTypeSymbol)?.ElementType.IsDouble() == true, "double[] {1}({0} u, Vec n)", IsState,
                Symbols.IsVec);
        Source = Method(Single("Source"), IsState, "{0} {1}({0} u, Vec x, double t)", IsState, Symbols.IsVec, Symbols.IsDouble);
        Product = Method(Single("NonConservative"), IsState, "{0} {1}({0} u, {0} change, Vec n)", IsState, IsState, Symbols.IsVec);
        var diffusion = Single("DiffusiveFlux");
        var gradients = Math.Max(1, ((diffusion as IMethodSymbol)?.Parameters.Length ?? 0) - 2);
        Diffusion = Method(diffusion, IsState, "{0} {1}({0} u, Vec n, Vec valueGradient, ...)",
            [IsState, Symbols.IsVec, .. Enumerable.Repeat<Func<ITypeSymbol, bool>>(type => type.IsVec() || type.IsMat(), gradients)]);
        Derived = [.. Marked("Derived", "Positive", "NonNegative")
            .Select(member => Method(member, _ => true, "double {1}({0} u)", IsState)!)];
        Primitive = (IMethodSymbol?)Single("Primitive");
        if (Primitive is not null && (!IsState(Primitive.ReturnType) || Primitive.Parameters.IsEmpty))
            throw new Refusal(Rules.BadSignature, Primitive, Primitive.Name, $"a method that makes a {State.Name} from doubles and Vecs");
        Parameters = [.. Marked("Parameter")];
        GridMaxima = [.. Marked("GridMaximum").Select(member => ((IPropertySymbol)member, MaximisedBy((IPropertySymbol)member)))];
    }

    public INamedTypeSymbol State { get; }

    public IParameterSymbol[] Variables { get; }

    public IMethodSymbol Flux { get; }

    public IMethodSymbol? Speeds { get; }

    public IMethodSymbol? Source { get; }

    public IMethodSymbol? Product { get; }

    public IMethodSymbol? Diffusion { get; }

    public IMethodSymbol? Primitive { get; }

    public IMethodSymbol[] Derived { get; }

    public ISymbol[] Parameters { get; }

    public (IPropertySymbol Property, IMethodSymbol Method)[] GridMaxima { get; }

    private bool IsState(ITypeSymbol type) => type.Same(State);

    private IEnumerable<ISymbol> Marked(params string[] attributes) => law.AllMembers().Where(member => attributes.Any(member.Has));

    private ISymbol? Single(params string[] attributes)
    {
        var found = Marked(attributes).ToArray();
        return found.Length > 1
            ? throw new Refusal(Rules.RepeatedMember, found[1], found[0].Name, found[1].Name, $"[{string.Join("] or [", attributes)}]")
            : found.FirstOrDefault();
    }

    private IMethodSymbol? Method(
        ISymbol? member, Func<ITypeSymbol, bool> result, string shape, params Func<ITypeSymbol, bool>[] parameters)
    {
        if (member is null)
            return null;
        if (member is IMethodSymbol method && method.Parameters.Length == parameters.Length && method.Arity == 0
            && result(method.ReturnType)
            && method.Parameters.All(parameter => parameters[parameter.Ordinal](parameter.Type) && parameter.RefKind is RefKind.None or RefKind.In))
        {
            return method;
        }

        throw new Refusal(
            Rules.BadSignature, member, member.Name, $"declared as '{shape.Replace("{0}", State.Name).Replace("{1}", member.Name)}'");
    }

    private IMethodSymbol MaximisedBy(IPropertySymbol property)
    {
        if (!property.Type.IsDouble() || property.SetMethod is not { IsInitOnly: false, IsStatic: false })
            throw new Refusal(Rules.BadGridMaximum, property, property.Name, "must be a double with { get; set; }");
        var name = property.Attribute("GridMaximum")?.ConstructorArguments.FirstOrDefault().Value as string;
        return law.AllMembers().OfType<IMethodSymbol>().FirstOrDefault(method =>
                method.Name == name && method.ReturnType.IsDouble() && method.Parameters.Length is 1 or 2
                && IsState(method.Parameters[0].Type) && method.Parameters.Skip(1).All(parameter => parameter.Type.IsVec()))
            ?? throw new Refusal(
                Rules.BadGridMaximum, property, property.Name, $"must name a method of the law like 'double Speed({State.Name} u, Vec n)'");
    }
}
