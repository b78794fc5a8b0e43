using Vklb.Generators.Algebra;

namespace Vklb.Generators.Reading;

/// <summary>The members of Vec, whose source a user's compilation does not have.</summary>
internal static class VecCalls
{
    public static Value? Apply(Graph graph, string method, Value[] arguments)
    {
        // A number beside a vector acts on each component.
        Expr At(int argument, int axis) =>
            arguments[argument].Parts.Length == 0 ? arguments[argument].Node : arguments[argument].Parts[axis % 3].Node;
        Expr Dot(int a, int b) => (At(a, 0) * At(b, 0)) + (At(a, 1) * At(b, 1)) + (At(a, 2) * At(b, 2));
        Value Each(Func<int, Expr> component) => Value.Of(Enumerable.Range(0, 3).Select(component));
        Value Unit(int axis) => Each(i => graph.Constant(i == axis ? 1 : 0));

        return method switch
        {
            "op_Addition" => Each(i => At(0, i) + At(1, i)),
            "op_Subtraction" => Each(i => At(0, i) - At(1, i)),
            "op_Multiply" => Each(i => At(0, i) * At(1, i)),
            "op_Division" => Each(i => At(0, i) / At(1, i)),
            "op_UnaryNegation" => Each(i => -At(0, i)),
            "op_UnaryPlus" => arguments[0],
            "Cross" => Each(i => (At(0, i + 1) * At(1, i + 2)) - (At(0, i + 2) * At(1, i + 1))),
            "Dot" => new Value(Dot(0, 1)),
            "get_LengthSquared" => new Value(Dot(0, 0)),
            "get_Length" => new Value(Dot(0, 0).Call("Sqrt")),
            "get_Zero" => Unit(-1),
            "get_UnitX" => Unit(0),
            "get_UnitY" => Unit(1),
            "get_UnitZ" => Unit(2),
            _ => null,
        };
    }
}
