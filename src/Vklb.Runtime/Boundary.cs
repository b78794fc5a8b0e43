namespace Vklb;

internal enum BoundaryKind
{
    Outflow,
    Periodic,
    Wall,
    Inflow,
}

/// <summary>What happens at one side of the grid.</summary>
public sealed class Boundary
{
    internal Boundary(BoundaryKind kind, Delegate? state = null) => (Kind, State) = (kind, state);

    /// <summary>Waves leave, and none enter.</summary>
    public static Boundary Outflow { get; } = new(BoundaryKind.Outflow);

    /// <summary>The side joins the opposite one, which must be periodic too.</summary>
    public static Boundary Periodic { get; } = new(BoundaryKind.Periodic);

    /// <summary>A mirror, for laws that have that symmetry.</summary>
    public static Boundary Wall { get; } = new(BoundaryKind.Wall);

    internal BoundaryKind Kind { get; }

    internal Delegate? State { get; }

    /// <summary>The state outside the side is given, as a function of the position on it and the time.</summary>
    public static Boundary Inflow<TState>(Func<Vec, double, TState> state) =>
        new(BoundaryKind.Inflow, state ?? throw new ArgumentNullException(nameof(state)));
}
