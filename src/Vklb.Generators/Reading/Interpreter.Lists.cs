using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;
using Vklb.Generators.Algebra;
using Vklb.Generators.Diagnostics;

namespace Vklb.Generators.Reading;

/// <summary>
/// This part reads arrays and other lists. Their lengths are known, and an array of rank 2 is a bundle of rows.
/// </summary>
internal sealed partial class Interpreter
{
    private const int LongestList = 2_000;

    /// <summary>How often an index has not been a constant.</summary>
    private int lookups;

    private Reference NewList(IEnumerable<Value> items) => flow.Allocate(new(items));

    private Value[] Items(Value list, SyntaxNode at) =>
        Through(list, each => Contents(each, at)).Get() is { IsBundle: true, Type: null } items
            ? items.Parts
            : throw Unsupported(at, "lists of different lengths on the two sides of a branch");

    private Reference Collection(ICollectionExpressionOperation collection)
    {
        IEnumerable<Value> Spread(ISpreadOperation spread) => Items(List(spread.Operand), spread.Syntax)
            .Select(item => Convert(item, spread.ElementType, collection.Type.Item(), spread.Syntax));
        return collection.Type.IsList()
            ? NewList(collection.Elements.SelectMany(
                element => element is ISpreadOperation spread ? Spread(spread) : [Evaluate(element)]))
            : throw UnsupportedType(collection.Syntax, collection.Type);
    }

    private Value List(IOperation operation) =>
        operation.Type.IsList() && operation.Type is not IArrayTypeSymbol { Rank: > 1 }
            ? Evaluate(operation)
            : throw UnsupportedType(operation.Syntax, operation.Type);

    private Reference NewArray(IArrayCreationOperation array)
    {
        Value Given(IOperation item) =>
            item is IArrayInitializerOperation row ? new(row.ElementValues.Select(Given)) : Evaluate(item);
        if (array.Initializer is { } items)
            return flow.Allocate(Given(items));
        var lengths = array.DimensionSizes.Select(Length).ToArray();
        return flow.Allocate(Enumerable.Reverse(lengths)
            .Aggregate(Default(array.Type.Item()), (item, length) => new(Enumerable.Repeat(item, length))));
    }

    /// <summary>Roslyn has no operation for <c>stackalloc</c>, but lists its length and then its items.</summary>
    private Reference StackArray(IOperation array)
    {
        IOperation[] parts = [.. array.ChildOperations];
        return !array.Type.IsList() || parts.Length == 0 ? throw Unsupported(array)
            : NewList(parts.Length > 1 ? parts.Skip(1).Select(Evaluate)
                : Enumerable.Repeat(Default(array.Type.Item()), Length(parts[0])));
    }

    private int Length(IOperation size) => Number(size) switch
    {
        { Op: Op.Constant, Value: > LongestList } =>
            throw new Refusal(Rules.TooLarge, size.Syntax, $"{LongestList} elements"),
        { Op: Op.Constant, Value: >= 0 and var length } => (int)length,
        _ => throw Unusable(size.Syntax, "an array whose length is not known when it compiles"),
    };

    private Variable ListProperty(IPropertyReferenceOperation reference, IOperation list)
    {
        var at = reference.Syntax;
        if (reference.Property.IsIndexer)
            return Element(list, [.. reference.Arguments.Select(argument => argument.Value)], at);
        return reference.Property.Name is "Length" or "Count"
            ? Through(List(list), each => Variable.Holding(graph.Constant(Items(each, at).Length), at))
            : throw Unsupported(reference);
    }

    private Variable Element(IOperation list, IReadOnlyList<IOperation> indices, SyntaxNode at)
    {
        var array = Evaluate(list);
        var places = indices.Select(index => index is IUnaryOperation { OperatorKind: UnaryOperatorKind.Hat } back
            ? (Index: Number(back.Operand), IsFromEnd: true)
            : (Index: index.Type.IsInteger() ? Number(index) : throw Unsupported(index), IsFromEnd: false)).ToArray();
        return Through(array, each => places.Aggregate(Contents(each, at), (items, place) =>
            Item(items, place.IsFromEnd ? items.Get().Parts.Length - place.Index : place.Index, at)));
    }

    /// <summary>An index that is not known chooses among all the items, by halves.</summary>
    private Variable Item(Variable items, Expr index, SyntaxNode at)
    {
        var count = items.Get() is { Type: null } list ? list.Parts.Length : throw Unsupported(at);
        var inside = graph.Zero.AtMost(index) & index.Below(graph.Constant(count));
        var cause = $"{Quote(at)} is outside its array";
        if (inside.Op == Op.False || count == 0)
            throw Throw(cause, at);
        FailIf(!inside, cause, at);
        lookups += index.Op == Op.Constant ? 0 : 1;

        Variable Among(int from, int to) => to - from == 1
            ? items.Part(from)
            : Either(index.Below(graph.Constant((from + to) / 2)), () => Among(from, (from + to) / 2),
                () => Among((from + to) / 2, to));
        return Among(0, count);
    }
}
