using Vklb.Blocks;
using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>Gives the conserved variables at a place and time.</summary>
internal delegate void StateFunction(Vec position, double time, Span<double> u);

/// <summary>Gives the conserved variables outside a side. Only a custom side may look at those inside.</summary>
internal delegate void SideFunction(ReadOnlySpan<double> inside, Vec position, double time, Span<double> u);

internal sealed record Side(BoundaryKind Kind, SideFunction? State = null)
{
    public static string Key(int side) => $"boundary.{"xyz"[side / 2]}_{(side % 2 == 0 ? "lower" : "upper")}";
}

/// <summary>Everything that decides the result of a run. The sides are the lower then the upper of each axis.</summary>
internal sealed record Problem(Law Law, Grid Grid, StateFunction Initial, Side[] Sides, Scheme Scheme)
{
    public Func<Vec, bool>? Solid { get; init; }

    /// <summary>The length of the run, if it is known. It sets the step where the waves are too slow to.</summary>
    public double Horizon { get; init; }

    /// <summary>Wall or NoSlip.</summary>
    public BoundaryKind SolidKind { get; init; } = BoundaryKind.Wall;

    /// <summary>Whether waves can start where all is at rest.</summary>
    public bool IsDriven => Law.Description.HasSource || Array.Exists(Sides, side => side.State is not null);

    /// <summary>What a side does. One at radius 0 has no area, and is the axis whatever it was given.</summary>
    public BoundaryKind KindOf(int side) =>
        side == 0 && Grid.Angles > 0 && Grid.Lower[0] == 0 ? BoundaryKind.Axis : Sides[side].Kind;
}

/// <summary>What a run is computed on. None of it changes a bit of the result.</summary>
internal sealed record Machine(int? Threads = null, int? VectorBits = null)
{
    public IRanks Ranks { get; init; } = new SingleRank();

    /// <summary>The most threads to take when no number is given.</summary>
    public int Processors { get; init; } = Environment.ProcessorCount;
}
