using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Operations;
using Vklb.Generators.Diagnostics;

namespace Vklb.Generators.Reading;

/// <summary>This part finds variables, and assigns them.</summary>
internal sealed partial class Interpreter
{
    private readonly Dictionary<int, string> cellNames = [];

    private static Variable[] Holding(IEnumerable<Value> values, SyntaxNode at) =>
        [.. values.Select(value => Variable.Holding(value, at))];

    /// <summary>What an expression names. Its receiver and its indices are worked out now, and only now.</summary>
    private Variable Locate(IOperation operation) => operation switch
    {
        ILocalReferenceOperation { Local.IsRef: false } local => Local(local.Local, local.Local.Type),
        IParameterReferenceOperation { Parameter: var parameter } => frame.Owner(parameter) is null
            ? Field(parameter, frame.Self, operation.Syntax)
            : Local(parameter, parameter.Type),
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ImplicitReceiver }
            when initialised is not null => initialised,
        IInstanceReferenceOperation { ReferenceKind: InstanceReferenceKind.ContainingTypeInstance }
            when frame.Self is { } self => self,
        IFieldReferenceOperation field => Field(field.Field, Receiver(field.Instance), operation.Syntax),
        IPropertyReferenceOperation property => Property(property),
        IArrayElementReferenceOperation element => Element(element.ArrayReference, element.Indices, operation.Syntax),
        IImplicitIndexerReferenceOperation element when element.Instance.Type.IsList() =>
            Element(element.Instance, [element.Argument], operation.Syntax),
        IDeclarationExpressionOperation declaration => Locate(declaration.Expression),
        IDiscardOperation => Contents(flow.Allocate(Default(operation.Type)), operation.Syntax),
        _ => throw Unsupported(operation),
    };

    /// <summary>What a member is used on. A struct that C# can change in place is the variable itself.</summary>
    private Variable? Receiver(IOperation? instance) => instance is null ? null
        : instance.Type is { IsReferenceType: false } && IsWritable(instance) ? Locate(instance)
        : Variable.Holding(Evaluate(instance), instance.Syntax);

    private bool IsWritable(IOperation operation) => operation switch
    {
        ILocalReferenceOperation { Local: var local } => !local.IsForEach && !local.IsConst,
        IParameterReferenceOperation { Parameter.RefKind: var kind } =>
            kind is RefKind.None or RefKind.Ref or RefKind.Out,
        IInstanceReferenceOperation { ReferenceKind: var kind } => kind == InstanceReferenceKind.ImplicitReceiver
            || frame.Member is not { IsReadOnly: true },
        IFieldReferenceOperation { Field: var field, Instance: var instance } =>
            (!field.IsReadOnly || frame.Member is { MethodKind: MethodKind.Constructor } or { IsInitOnly: true })
            && (instance?.Type is not { IsReferenceType: false } || IsWritable(instance)),
        IPropertyReferenceOperation { Property.RefKind: RefKind.Ref } => true,
        _ => operation is IArrayElementReferenceOperation,
    };

    private Variable Local(ISymbol symbol, ITypeSymbol type)
    {
        var owner = frame.Owner(symbol) ?? frame;
        if (owner.Variables.TryGetValue(symbol, out var variable))
            return variable;
        var cell = flow.NewCell();
        cellNames[cell] = symbol.Name;
        owner.Cells.Add((symbol, cell));
        return owner.Variables[symbol] = new(
            () => flow.Read(cell) ?? Default(type),
            value => flow.Write(cell, symbol is ILocalSymbol ? value.Named(symbol.Name) : value));
    }

    /// <summary>A variable that stands for one of two, where a value is a choice.</summary>
    private Variable Through(Value value, Func<Value, Variable> locate) => value is Choice choice
        ? Either(choice.Condition, () => Through(choice.Yes, locate), () => Through(choice.No, locate))
        : locate(value);

    private Variable Either(Algebra.Expr condition, Func<Variable> yes, Func<Variable> no) => new(
        () => flow.Branch(condition, () => yes().Get(), () => no().Get()),
        value => flow.Branch(condition, () => yes().Set(value), () => no().Set(value)));

    /// <summary>The bundle that a reference leads to.</summary>
    private Variable Contents(Value value, SyntaxNode at)
    {
        if (value is not Reference { Cell: var cell })
            throw Unusable(at, "null");
        return tables.TryGetValue(cell, out var table)
            ? new(() => table.Contents, _ => throw new Refusal(Rules.UnmarkedState, at, table.Owner))
            : new(() => flow.Read(cell)!, contents => flow.Write(cell, contents));
    }

    private Value Assignment(ISimpleAssignmentOperation assignment)
    {
        var target = Locate(assignment.Target);
        var value = Evaluate(assignment.Value);
        target.Set(Storable(value, assignment.Syntax));
        return value;
    }

    /// <summary>A lambda that outlived a turn of a loop would see that turn's variables, which are not kept.</summary>
    private static Value Storable(Value value, SyntaxNode at) =>
        value.Leaves.Any(leaf => leaf is Closure)
            ? throw Unsupported(at, "a delegate, except as an argument or in a declaration")
            : value;

    private Value Compound(ICompoundAssignmentOperation compound)
    {
        if (!compound.InConversion.IsIdentity || !compound.OutConversion.IsIdentity)
            throw Unsupported(compound);
        var target = Locate(compound.Target);
        var value = Binary(compound.OperatorKind, compound.OperatorMethod, target.Get(), Evaluate(compound.Value),
            compound, compound.IsChecked);
        target.Set(value);
        return value;
    }

    private Value Increment(IIncrementOrDecrementOperation count)
    {
        var target = Locate(count.Target);
        var old = target.Get();
        var kind = count.Kind == OperationKind.Increment ? BinaryOperatorKind.Add : BinaryOperatorKind.Subtract;
        var value = count.OperatorMethod is not { } method ? Binary(kind, null, old, graph.One, count, count.IsChecked)
            : method.ContainingType.Same(count.Type) ? Operator(method, count.Syntax, old)
            : throw Unsupported(count);
        target.Set(value);
        return count.IsPostfix ? old : value;
    }

    private Value Deconstruction(IDeconstructionAssignmentOperation assignment)
    {
        var info = assignment.SemanticModel.GetDeconstructionInfo((AssignmentExpressionSyntax)assignment.Syntax);
        var assign = Targets(assignment.Target, info);
        var value = Evaluate(assignment.Value);
        assign(value, assignment.Value.Type)();
        return assignment.Parent is IExpressionStatementOperation ? value : throw Unsupported(assignment);
    }

    /// <summary>C# first finds all the targets, then takes the whole value apart, and only then assigns.</summary>
    private Func<Value, ITypeSymbol?, Action> Targets(IOperation target, DeconstructionInfo? info)
    {
        var at = target.Syntax;
        if (((target as IDeclarationExpressionOperation)?.Expression ?? target) is not ITupleOperation tuple)
        {
            var variable = Locate(target);
            return (value, type) =>
            {
                var converted = Convert(value, type, target.Type, at);
                return () => variable.Set(Storable(converted, at));
            };
        }

        // Roslyn has no answer for a deconstruction that is a member's whole body. A tuple needs none.
        var inner =
            tuple.Elements.Select((element, i) => Targets(element, info?.Nested.ElementAtOrDefault(i))).ToArray();
        return (value, type) =>
        {
            var method = info?.Method ?? (type is null or { IsTupleType: true } ? null : OnlyDeconstruct(type, at));
            var parts = TakeApart(value, type, method, at);
            return inner.Select((each, i) => each(parts[i].Value, parts[i].Type)).ToArray().Aggregate((a, b) => a + b);
        };
    }

    private static IMethodSymbol OnlyDeconstruct(ITypeSymbol type, SyntaxNode at) =>
        type.GetMembers("Deconstruct") is { Length: 1 } found
            && found[0] is IMethodSymbol { DeclaredAccessibility: Accessibility.Public } method
        && at is TupleExpressionSyntax tuple && tuple.Arguments.Count == method.Parameters.Length
            ? method
            : throw Unsupported(at);

    /// <summary>The elements of a tuple, or what a <c>Deconstruct</c> method gives.</summary>
    private (Value Value, ITypeSymbol? Type)[] TakeApart(
        Value value, ITypeSymbol? type, IMethodSymbol? method, SyntaxNode at)
    {
        if (method is null || method.ContainingType.IsVec() || method.ContainingType.IsMat())
            return value.IsBundle
                ? [.. value.Parts.Select((part, i) => (part, Layout.Of(type)?[i].ValueType()))]
                : throw Unusable(at);

        var self = Variable.Holding(value, at);
        var outputs = method.Parameters.Where(parameter => parameter.RefKind == RefKind.Out).ToArray();
        if (method.IsImplicitlyDeclared)
        {
            return [.. outputs.Select(output =>
                (Member(method.ContainingType.AllMembers().First(member => member.Name == output.Name), self, at),
                    (ITypeSymbol?)output.Type))];
        }

        Variable[] results = [.. outputs.Select(output => Contents(flow.Allocate(Default(output.Type)), at))];
        _ = method.IsStatic ? Call(method, null, [self, .. results], at) : CallVirtual(method, self, results, at);
        return [.. results.Select((result, i) => (result.Get(), (ITypeSymbol?)outputs[i].Type))];
    }
}
