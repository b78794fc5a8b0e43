namespace Vklb.Generators.Model;

/// <summary>Mirrors the runtime's enum of the same name.</summary>
[Flags]
internal enum Traits
{
    None = 0,
    Vector = 1,
    ThreeComponents = 2,
    Axial = 4,
    Positive = 8,
    NonNegative = 16,
    Fixed = 32,
}

/// <summary>A variable or parameter of a law: its C# member, and its name in case files.</summary>
internal sealed record Quantity(string Member, string Name, Traits Traits)
{
    /// <summary>Which item of its member it is, if that is an array.</summary>
    public int? Index { get; init; }

    public bool IsVector => Traits.HasFlag(Traits.Vector);

    /// <summary>The numbers in it before the dimension is known.</summary>
    public int Width => IsVector ? 3 : 1;

    public IEnumerable<string> Components => IsVector ? [Name + "_x", Name + "_y", Name + "_z"] : [Name];

    /// <summary>The numbers that a cell stores of it.</summary>
    public int Stored(int dimensions) => IsVector && !Traits.HasFlag(Traits.ThreeComponents) ? dimensions : Width;
}
