using Vklb.Generators.Algebra;

namespace Vklb.Generators.Reading;

/// <summary>The members of Mat, whose source a user's compilation does not have.</summary>
internal static class MatCalls
{
    public static Value? Apply(Graph graph, string method, Value[] arguments)
    {
        // A number beside a matrix acts on each row.
        Value Row(Value argument, int row) => argument.Parts.Length == 0 ? argument : argument.Parts[row];
        Expr At(int row, int column) => arguments[0].Parts[row].Parts[column].Node;
        Value Rows(Func<int, Value> row) => new(Enumerable.Range(0, 3).Select(row));
        Value Each(Func<int, int, Expr> entry) => Rows(i => Rows(j => entry(i, j)));

        return method switch
        {
            "op_Multiply" when arguments[1].Nodes.Count() == 3 =>
                Rows(i => VecCalls.Apply(graph, "Dot", [Row(arguments[0], i), arguments[1]])!),
            "op_Addition" or "op_Subtraction" or "op_Multiply" or "op_Division" or "op_UnaryNegation" =>
                Rows(i => VecCalls.Apply(graph, method, [.. arguments.Select(argument => Row(argument, i))])!),
            "get_Transpose" => Each((i, j) => At(j, i)),
            "get_Trace" => new Value(At(0, 0) + At(1, 1) + At(2, 2)),
            "get_Identity" => Each((i, j) => graph.Constant(i == j ? 1 : 0)),
            _ => null,
        };
    }
}
