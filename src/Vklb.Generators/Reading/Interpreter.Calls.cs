using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Vklb.Generators.Diagnostics;

namespace Vklb.Generators.Reading;

/// <summary>This part follows calls, properties and fields into their source.</summary>
internal sealed partial class Interpreter
{
    private readonly Dictionary<ISymbol, IOperation> bodies = new(SymbolEqualityComparer.Default);
    private readonly HashSet<ISymbol> active = new(SymbolEqualityComparer.Default);

    /// <summary>Results by body and arguments. Without it, helpers that each call the last twice take exponential time.</summary>
    private readonly Dictionary<(IOperation, string), Value> results = [];

    /// <summary>The formula of one of the law's own methods.</summary>
    public Value Read(IMethodSymbol method, params Value[] arguments) =>
        Inline(Override(method), null, arguments, method.Locations[0], null);

    private Value Invocation(IInvocationOperation call, Frame frame)
    {
        var (method, arguments) = (call.TargetMethod, Arguments(call.Arguments, frame));
        return method.MethodKind == MethodKind.LocalFunction
            ? Inline(method, frame.Self, arguments, call.Syntax.GetLocation(), frame)
            : Call(call.IsVirtual ? Override(method) : method, Receiver(call.Instance, frame), arguments, call);
    }

    private Value[] Arguments(IEnumerable<IArgumentOperation> arguments, Frame frame) =>
    [
        .. arguments.OrderBy(argument => argument.Parameter?.Ordinal)
            .Select(argument => argument.Parameter?.RefKind is RefKind.Out or RefKind.Ref
            ? throw new Refusal(Rules.Unsupported, argument, "ref or out")
            : Evaluate(argument.Value, frame)),
    ];

    private Value? Receiver(IOperation? instance, Frame frame) =>
        instance is null ? null : instance is IInstanceReferenceOperation ? frame.Self : Evaluate(instance, frame);

    private Value Call(IMethodSymbol method, Value? self, Value[] arguments, IOperation at)
    {
        var type = method.ContainingType;
        if (type.IsVec())
            return VecCalls.Apply(graph, method.Name, self is null ? arguments : [self, .. arguments]) ?? throw Unsupported(at);
        if (type.IsMat())
            return MatCalls.Apply(graph, method.Name, self is null ? arguments : [self, .. arguments]) ?? throw Unsupported(at);
        if (type.IsNamed("System", "Math") || type.IsDouble())
            return (method.IsStatic ? MathCalls.Apply(method.Name, [.. arguments.Select(argument => argument.Node)]) : null)
                ?? throw Unsupported(at);
        return Inline(method, self, arguments, at.Syntax.GetLocation(), null);
    }

    private Value Member(IMemberReferenceOperation reference, Frame frame)
    {
        var member = reference.Member;
        if (parameters.TryGetValue(member, out var parameter) && (member.IsStatic || reference.Instance is IInstanceReferenceOperation))
            return parameter;
        var self = Receiver(reference.Instance, frame);
        if (self is not null && FieldIndex(reference) is >= 0 and var index)
            return self.Parts[index];
        if (self is not null && member is { Name: "Length", ContainingType.SpecialType: SpecialType.System_Array })
            return graph.Constant(self.Parts.Length);

        var getter = member is IPropertySymbol { GetMethod: { } get } ? Override(get) : null;
        if (getter is not null && getter.Syntax() is not AccessorDeclarationSyntax { Body: null, ExpressionBody: null })
            return Call(getter, self, [], reference);

        // What is left holds a value. Only one that is fixed by its initialiser is known at compile time.
        var initialiser = member switch
        {
            IFieldSymbol { IsReadOnly: true, Type: not IArrayTypeSymbol } => (member.Syntax() as VariableDeclaratorSyntax)?.Initializer,
            IPropertySymbol { IsReadOnly: true, Type: not IArrayTypeSymbol } => (member.Syntax() as PropertyDeclarationSyntax)?.Initializer,
            _ => null,
        };
        if (initialiser is null
            || member.ContainingType.Constructors.Any(made => made.IsStatic == member.IsStatic && !made.IsImplicitlyDeclared))
            throw new Refusal(member.Syntax() is null ? Rules.NoSource : Rules.UnmarkedState, reference, member.Name);
        return Enter(member, reference.Syntax.GetLocation(), () =>
            Evaluate(((ISymbolInitializerOperation)Body(member, initialiser, reference.Syntax.GetLocation())).Value,
                new(null, graph.Truth(false))));
    }

    /// <summary>The law's own version of a virtual method.</summary>
    private IMethodSymbol Override(IMethodSymbol method)
    {
        bool Overrides(IMethodSymbol? candidate) =>
            candidate is not null && (candidate.Same(method) || Overrides(candidate.OverriddenMethod));
        return law.AllMembers().OfType<IMethodSymbol>().FirstOrDefault(Overrides) ?? method;
    }

    private Value Inline(IMethodSymbol method, Value? self, Value[] arguments, Location at, Frame? outer)
    {
        method = (method.PartialImplementationPart ?? method).OriginalDefinition;
        var body = Body(method, method.Syntax(), at);
        IEnumerable<Value> captured = method.IsStatic || outer is null
            ? []
            : outer.Variables.Where(pair => !active.Contains(pair.Key.ContainingSymbol) || IsVisible(pair.Key, method))
                .Select(pair => pair.Value);
        var key = (body, self?.Key + new Value(arguments.Concat(captured)).Key);
        if (results.TryGetValue(key, out var known))
            return known;

        var frame = outer?.Fork() ?? new Frame(self, graph.Truth(false));
        (frame.Result, frame.Returned) = (null, graph.Truth(false));
        foreach (var parameter in method.Parameters)
            frame.Variables[parameter] = arguments[parameter.Ordinal];
        return results[key] = Enter(method, at, () =>
        {
            Execute(body is ILocalFunctionOperation function ? function.Body : body, frame);
            var result = frame.Result ?? throw new Refusal(Rules.DoesNotCompile, method);
            return method.ReturnType.IsDouble() || method.ReturnType.IsVec()
                ? result.Named((method.AssociatedSymbol ?? method).Name)
                : result;
        });
    }

    /// <summary>Whether a local function stands within the method that declares a variable.</summary>
    private static bool IsVisible(ISymbol variable, ISymbol? scope) =>
        scope is IMethodSymbol && (scope.Same(variable.ContainingSymbol) || IsVisible(variable, scope.ContainingSymbol));

    private Value Enter(ISymbol symbol, Location at, Func<Value> read)
    {
        if (!active.Add(symbol))
            throw new Refusal(Rules.Recursion, at, symbol.Name);
        var value = read();
        active.Remove(symbol);
        return value;
    }

    private IOperation Body(ISymbol symbol, SyntaxNode? syntax, Location at)
    {
        if (bodies.TryGetValue(symbol, out var body))
            return body;
        var model = syntax is not null && compilation.ContainsSyntaxTree(syntax.SyntaxTree)
            ? compilation.GetSemanticModel(syntax.SyntaxTree)
            : null;
        body = model?.GetOperation(syntax!, cancellation)
            ?? throw new Refusal(Rules.NoSource, at, symbol.ToDisplayString(SymbolDisplayFormat.CSharpShortErrorMessageFormat));

        var broken = syntax!.GetDiagnostics().FirstOrDefault(found => found.Severity == DiagnosticSeverity.Error)?.Location
            ?? body.DescendantsAndSelf().FirstOrDefault(IsBroken)?.Syntax.GetLocation();
        return bodies[symbol] = broken is null ? body : throw new Refusal(Rules.DoesNotCompile, broken);
    }

    private static bool IsBroken(IOperation operation) =>
        operation is IInvalidOperation or { Type.TypeKind: TypeKind.Error }
        || (operation is IConversionOperation conversion
            && conversion.GetConversion() is var kind && (!kind.Exists || (conversion.IsImplicit && kind.IsExplicit && kind.IsNumeric)));
}
