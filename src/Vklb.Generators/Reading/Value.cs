using Vklb.Generators.Algebra;

namespace Vklb.Generators.Reading;

/// <summary>What a C# expression stands for: one node, or a bundle of values (a Vec, record, tuple or array).</summary>
internal sealed class Value
{
    private readonly Expr? node;

    public Value(Expr node) => (this.node, Parts) = (node, []);

    public Value(IEnumerable<Value> parts) => Parts = [.. parts];

    public Value[] Parts { get; }

    public Expr Node => node ?? throw new InvalidOperationException("a bundle stands where a number should");

    public IEnumerable<Expr> Nodes => node is null ? Parts.SelectMany(part => part.Nodes) : [node];

    /// <summary>Equal for equal values of one graph.</summary>
    public string Key => node is null ? $"({string.Join(",", Parts.Select(part => part.Key))})" : $"{node.Id}";

    public static implicit operator Value(Expr node) => new(node);

    public static Value Of(IEnumerable<Expr> nodes) => new(nodes.Select(item => new Value(item)));

    public Value With(int index, Value part) => new(Parts.Select((old, i) => i == index ? part : old));

    /// <summary>Combines two values of one shape, number by number; null if their shapes differ.</summary>
    public Value? Zip(Value other, Func<Expr, Expr, Expr> combine)
    {
        if (node is not null)
            return other.node is null ? null : new Value(combine(node, other.node));
        var parts = Parts.Zip(other.Parts, (a, b) => a.Zip(b, combine)).OfType<Value>().ToArray();
        return parts.Length == Parts.Length && parts.Length == other.Parts.Length ? new Value(parts) : null;
    }

    /// <summary>Passes the author's name for a number or a Vec on to the generated code.</summary>
    public Value Named(string name)
    {
        if (node is { Operands.Length: > 0 })
            node.Named(name);
        for (var i = 0; Parts.Length == 3 && i < 3; i++)
        {
            if (Parts[i].node is not null)
                Parts[i].Named($"{name}_{"xyz"[i]}");
        }

        return this;
    }
}
