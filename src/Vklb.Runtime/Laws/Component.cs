using Vklb.CodeGeneration;

namespace Vklb.Laws;

/// <summary>One number of a quantity: all of a scalar, whose axis is −1, or a component of a vector.</summary>
internal sealed record Component(Quantity Quantity, int Axis)
{
    public string Name { get; } = Axis < 0 ? Quantity.Name : $"{Quantity.Name}_{"xyz"[Axis]}";

    public bool IsBounded => (Quantity.Traits & (Traits.Positive | Traits.NonNegative)) != 0;

    public static Component[] Of(IEnumerable<Quantity> quantities, Func<Quantity, int, int> components) =>
    [
        .. quantities.SelectMany((quantity, i) =>
            quantity.IsVector
                ? Enumerable.Range(0, components(quantity, i)).Select(axis => new Component(quantity, axis))
                : [new(quantity, -1)]),
    ];

    /// <summary>Whether a value keeps the quantity's mark.</summary>
    public bool Admits(double value) =>
        !IsBounded || value > 0 || (value == 0 && !Quantity.Traits.HasFlag(Traits.Positive));

    /// <summary>The factor by which a wall normal to an axis multiplies it.</summary>
    public double Mirror(int normal) => Axis >= 0 && (Axis == normal) != Quantity.Traits.HasFlag(Traits.Axial) ? -1 : 1;
}
