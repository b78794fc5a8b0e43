using System.Globalization;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Vklb.Generators.Algebra;
using Vklb.Generators.Diagnostics;

namespace Vklb.Generators.Reading;

/// <summary>
/// Runs a law's methods on symbols in place of numbers, which leaves their formulas in a graph. It takes both sides
/// of every branch. The cases of its switches are the whole language: anything else is refused where it stands.
/// This part reads expressions.
/// </summary>
internal sealed partial class Interpreter(
    Compilation compilation, INamedTypeSymbol law, Graph graph, IReadOnlyDictionary<ISymbol, Value> parameters, CancellationToken cancellation)
{
    private const int MostNodes = 5_000;
    private const int MostSteps = 200_000;
    private const int MostDepth = 400;

    private int steps;
    private int depth;

    private Value Evaluate(IOperation operation, Frame frame)
    {
        cancellation.ThrowIfCancellationRequested();
        if (graph.Count > MostNodes || ++steps > MostSteps)
            throw new Refusal(Rules.TooLarge, operation, $"{MostNodes} operations");
        var value = ++depth > MostDepth ? null : Expression(operation, frame);
        depth--;
        return value is not null && value.Nodes.All(node => node.Depth <= MostDepth)
            ? value
            : throw new Refusal(Rules.TooLarge, operation, $"a depth of {MostDepth}");
    }

    private Value Expression(IOperation operation, Frame frame) => operation switch
    {
        { ConstantValue: { HasValue: true, Value: bool truth } } => graph.Truth(truth),
        { ConstantValue: { HasValue: true, Value: double or float or int or long } constant } =>
            graph.Constant(Convert.ToDouble(constant.Value, CultureInfo.InvariantCulture)),
        IParenthesizedOperation inner => Evaluate(inner.Operand, frame),
        IConversionOperation conversion => Conversion(conversion, frame),
        ILocalReferenceOperation local => Variable(local.Local, operation, frame),
        IParameterReferenceOperation parameter => Variable(parameter.Parameter, operation, frame),
        IInstanceReferenceOperation when frame.Self is not null => frame.Self,
        IUnaryOperation { OperatorMethod: { } method } unary => Call(method, null, [Evaluate(unary.Operand, frame)], operation),
        IUnaryOperation unary => Unary(unary, Evaluate(unary.Operand, frame).Node),
        IBinaryOperation binary => Binary(
            binary.OperatorKind, binary.OperatorMethod, Evaluate(binary.LeftOperand, frame), Evaluate(binary.RightOperand, frame),
                operation),
        IConditionalOperation { WhenFalse: { } no } choice => Conditional(choice, no, frame),
        IInvocationOperation call => Invocation(call, frame),
        IPropertyReferenceOperation { Arguments.IsEmpty: true } property => Member(property, frame),
        IFieldReferenceOperation field => Member(field, frame),
        IObjectCreationOperation creation => Creation(creation, frame),
        IWithOperation with => Initialise(Evaluate(with.Operand, frame), with.Initializer, frame),
        IDefaultValueOperation => Default(operation.Type, operation),
        ITupleOperation tuple => Bundle(tuple.Elements, frame),
        ICollectionExpressionOperation collection => new(collection.Elements.SelectMany(element =>
            element is ISpreadOperation spread ? Evaluate(spread.Operand, frame).Parts : [Evaluate(element, frame)])),
        IArrayCreationOperation { Initializer: { } items } => Bundle(items.ElementValues, frame),
        IArrayElementReferenceOperation { Indices.Length: 1 } element => Element(element, frame),
        _ => throw Unsupported(operation),
    };

    private static Refusal Unsupported(IOperation operation) => new(Rules.Unsupported, operation, operation switch
    {
        ILoopOperation => "a loop",
        ISwitchOperation or ISwitchExpressionOperation => "a switch",
        IThrowOperation => "throw",
        ITryOperation => "try",
        IIsPatternOperation => "a pattern",
        IAnonymousFunctionOperation or IDelegateCreationOperation => "a lambda or delegate",
        IAssignmentOperation or IIncrementOrDecrementOperation => "an assignment inside an expression",
        _ => $"'{operation.Syntax.ToString().Split('\n')[0].Trim()}'",
    });

    private Value Bundle(IEnumerable<IOperation> items, Frame frame) => new(items.Select(item => Evaluate(item, frame)));

    private static Value Variable(ISymbol symbol, IOperation at, Frame frame) =>
        frame.Variables.TryGetValue(symbol, out var value) ? value : throw new Refusal(Rules.UnmarkedState, at, symbol.Name);

    private Value Conversion(IConversionOperation conversion, Frame frame)
    {
        var (value, from, to) = (Evaluate(conversion.Operand, frame), conversion.Operand.Type, conversion.Type);
        if (conversion.OperatorMethod is { } method)
            return Call(method, null, [value], conversion);
        if (from.IsDouble() && to.IsInteger())
            return value.Node.Call("Truncate");
        return to.IsDouble() || to.IsInteger() || to.IsBoolean() || value.Parts.Length > 0
            || conversion.Operand is ICollectionExpressionOperation
            ? value
            : throw new Refusal(Rules.Unsupported, conversion, $"the type '{to?.ToDisplayString()}'");
    }

    private Value Conditional(IConditionalOperation choice, IOperation no, Frame frame)
    {
        var condition = Evaluate(choice.Condition, frame).Node;
        return Choose(condition, Evaluate(choice.WhenTrue, frame), Evaluate(no, frame), choice);
    }

    private static Value Choose(Expr condition, Value yes, Value no, IOperation at) =>
        yes.Zip(no, condition.Choose)
            ?? throw new Refusal(Rules.Unsupported, at, "lists of different lengths on the two sides of a branch");

    private Value Element(IArrayElementReferenceOperation element, Frame frame)
    {
        var (items, index) = (Evaluate(element.ArrayReference, frame).Parts, Evaluate(element.Indices[0], frame).Node);
        return index.Op == Op.Constant && index.Value >= 0 && index.Value < items.Length
            ? items[(int)index.Value]
            : throw new Refusal(Rules.Unsupported, element, "an index that is not a constant within the list");
    }

    private static Expr Unary(IUnaryOperation unary, Expr x) => unary.OperatorKind switch
    {
        UnaryOperatorKind.Plus => x,
        UnaryOperatorKind.Minus => -x,
        UnaryOperatorKind.Not => !x,
        _ => throw Unsupported(unary),
    };

    private Value Binary(BinaryOperatorKind kind, IMethodSymbol? method, Value left, Value right, IOperation at)
    {
        var isEquality = kind is BinaryOperatorKind.Equals or BinaryOperatorKind.NotEquals;
        if (method is not null && !(isEquality && (method.IsImplicitlyDeclared || method.ContainingType.IsVec())))
            return Call(method, null, [left, right], at);
        if (isEquality)
        {
            var onTruths = at is IBinaryOperation binary && binary.LeftOperand.Type.IsBoolean();
            var equal = left.Nodes.Zip(right.Nodes, (x, y) => onTruths ? (x & y) | (!x & !y) : x.EqualTo(y)).Aggregate((x, y) => x & y);
            return kind == BinaryOperatorKind.Equals ? equal : !equal;
        }

        var (a, b, logical) = (left.Node, right.Node, at.Type.IsBoolean());
        if (!logical && !at.Type.IsDouble() && !at.Type.IsInteger())
            throw new Refusal(Rules.Unsupported, at, $"arithmetic in '{at.Type?.ToDisplayString()}'");
        return kind switch
        {
            BinaryOperatorKind.Add => a + b,
            BinaryOperatorKind.Subtract => a - b,
            BinaryOperatorKind.Multiply => a * b,
            BinaryOperatorKind.Divide => at.Type.IsInteger() ? graph.Make(Op.IntegerDivide, a, b) : a / b,
            BinaryOperatorKind.Remainder => a.Call("Remainder", b),
            BinaryOperatorKind.LessThan => a.Below(b),
            BinaryOperatorKind.LessThanOrEqual => a.AtMost(b),
            BinaryOperatorKind.GreaterThan => b.Below(a),
            BinaryOperatorKind.GreaterThanOrEqual => b.AtMost(a),
            BinaryOperatorKind.ConditionalAnd or BinaryOperatorKind.And when logical => a & b,
            BinaryOperatorKind.ConditionalOr or BinaryOperatorKind.Or when logical => a | b,
            BinaryOperatorKind.ExclusiveOr when logical => (a & !b) | (!a & b),
            _ => throw Unsupported(at),
        };
    }

    private Value Default(ITypeSymbol? type, IOperation at) =>
        type.IsDouble() || type.IsInteger() ? graph.Zero
        : type.IsBoolean() ? graph.Truth(false)
        : type is { IsValueType: true } && type.Fields() is { } fields ? new Value(fields.Select(field => Default(field.Type, at)))
        : throw new Refusal(Rules.Unsupported, at, $"the type '{type?.ToDisplayString()}'");

    private Value Creation(IObjectCreationOperation creation, Frame frame)
    {
        var value = creation.Constructor switch
        {
            { Parameters.IsEmpty: true, IsImplicitlyDeclared: true } => Default(creation.Type, creation),
            { } vec when creation.Type.IsVec() || creation.Type.IsMat() =>
                vec.Parameters.IsEmpty ? Default(creation.Type, creation) : new(Arguments(creation.Arguments, frame)),
            { } record when record.Same(creation.Type.PositionalConstructor()) => new(Arguments(creation.Arguments, frame)),
            _ => throw new Refusal(Rules.Unsupported, creation, "a constructor other than that of a Vec or a positional record"),
        };
        return Initialise(value, creation.Initializer, frame);
    }

    private Value Initialise(Value value, IObjectOrCollectionInitializerOperation? initialiser, Frame frame)
    {
        foreach (var item in initialiser?.Initializers ?? [])
        {
            value = item is ISimpleAssignmentOperation { Target: IMemberReferenceOperation member } set
                && FieldIndex(member) is >= 0 and var index
                ? value.With(index, Evaluate(set.Value, frame))
                : throw Unsupported(item);
        }

        return value;
    }

    /// <summary>Which part of its bundle a member is, or −1.</summary>
    private static int FieldIndex(IMemberReferenceOperation reference) =>
        reference.Member is IFieldSymbol { CorrespondingTupleField: { } item, ContainingType: var tuple }
            ? Array.FindIndex([.. tuple.TupleElements], element => element.CorrespondingTupleField.Same(item))
            : Array.FindIndex(reference.Member.ContainingType.Fields() ?? [], field => field.Name == reference.Member.Name);
}
