using Vklb.Generators.Algebra;
using Vklb.Generators.Model;

namespace Vklb.Generators.Deriving;

/// <summary>A law's formulas for one dimension and each of its axes, without the components that are not stored.</summary>
internal sealed class SpecialisedLaw
{
    private readonly bool[] stored;
    private readonly Formulas<Expr>[] byAxis;

    public SpecialisedLaw(LawModel model, int dimensions)
    {
        (Model, Dimensions) = (model, dimensions);
        stored = [.. model.Conserved.SelectMany(quantity => quantity.Components.Select((_, i) => i < quantity.Stored(dimensions)))];
        Names = Stored([.. model.Conserved.SelectMany(quantity => quantity.Components)]);
        State = [.. Names.Select((name, row) => Graph.Input(row).Named(name))];

        // The primitive variables are read by a kernel of their own, so they start again at row 0. The label keeps their names apart.
        Expr Input(int index) =>
            index >= stored.Length + 4 ? Graph.Leaf(Op.Input, index - stored.Length - 4, label: "")
            : index >= stored.Length ? Graph.Input(State.Length + index - stored.Length)
            : stored[index] ? State[stored.Take(index).Count(kept => kept)]
            : Graph.Zero;
        byAxis =
        [
            .. Axes.Select(axis => model.Graph.Restore(Graph, node => node.Op switch
            {
                Op.Input when node.Label is not null => null,
                Op.Input => Input((int)node.Value),
                Op.Normal => Graph.Constant(node.Value == axis ? 1 : 0),
                _ => null,
            })).Select(nodes => model.Formulas.Select(id => nodes[id])),
        ];
    }

    public LawModel Model { get; }

    public int Dimensions { get; }

    public Graph Graph { get; } = new();

    public IEnumerable<int> Axes => Enumerable.Range(0, Dimensions);

    public string[] Names { get; }

    public Expr[] State { get; }

    public Expr[] Source => Stored(byAxis[0].Source);

    public Expr[] FromPrimitive => Stored(byAxis[0].FromPrimitive);

    /// <summary>Each derived quantity. A vector has three components only if it can point out of the grid.</summary>
    public IEnumerable<(Quantity Quantity, Expr[] Values)> Derived
    {
        get
        {
            var next = 0;
            foreach (var quantity in Model.Derived)
            {
                Expr[] values = [.. byAxis[0].Derived.Skip(next).Take(quantity.Width)];
                next += quantity.Width;
                yield return (quantity, values.Skip(Dimensions).All(value => value.Is(0)) ? [.. values.Take(Dimensions)] : values);
            }
        }
    }

    /// <summary>True where every [Positive] and [NonNegative] mark holds.</summary>
    public Expr Admissible => Model.Conserved
        .Select(quantity => (Quantity: quantity, Values: State.Where((_, row) => Names[row] == quantity.Name).ToArray()))
        .Concat(Derived)
        .Select(item => item.Quantity.Traits.HasFlag(Traits.Positive) ? Graph.Zero.Below(item.Values[0])
            : item.Quantity.Traits.HasFlag(Traits.NonNegative) ? Graph.Zero.AtMost(item.Values[0])
            : Graph.Truth(true))
        .Aggregate((a, b) => a & b);

    /// <summary>For each grid maximum, its largest value over the axes.</summary>
    public IEnumerable<Expr> GridMaxima =>
        Model.GridMaxima.Select((_, i) => byAxis.Select(axis => axis.GridMaxima[i]).Aggregate((a, b) => a.Call("Max", b)));

    public Expr[] Flux(int axis) => Stored(byAxis[axis].Flux);

    public Expr[] Speeds(int axis) => [.. byAxis[axis].Speeds];

    private T[] Stored<T>(IReadOnlyList<T> all) => [.. all.Where((_, i) => stored[i])];
}
