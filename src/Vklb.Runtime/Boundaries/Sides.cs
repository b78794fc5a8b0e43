using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Stepping;

namespace Vklb.Boundaries;

/// <summary>
/// Fills the halos at the sides of the grid. Inflows and custom sides are asked for their states on the calling thread
/// only, so users' functions need not be thread-safe.
/// </summary>
internal sealed class Sides(Problem problem, Domain domain, Census census)
{
    private readonly double[] inside = new double[problem.Law.Variables];
    private readonly double[] u = new double[problem.Law.Variables];
    private readonly bool anyGiven = problem.Sides.Any(side => side.State is not null);
    private SetupException? fault;
    private double time;

    /// <summary>If so, filling a halo calls the user.</summary>
    public bool AnyCustom { get; } = problem.Sides.Any(side => side.Kind == BoundaryKind.Custom);

    /// <summary>Takes the sides to a time, and counts the states just outside them with the cells.</summary>
    public void Update(double at)
    {
        time = at;
        for (var b = 0; anyGiven && b < domain.Blocks.Length; b++)
        {
            foreach (var side in domain.Blocks[b].Sides)
            {
                if (side is { Kind: BoundaryKind.Inflow or BoundaryKind.Custom })
                    Update(domain.Blocks[b], side);
            }
        }
    }

    /// <summary>
    /// Applies the boundaries, once the rest of the halo is there. Later axes overwrite the corners of earlier ones.
    /// </summary>
    /// <param name="block">The block.</param>
    /// <param name="reach">Nothing is filled along an axis where this is 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(Block block, Cell reach)
    {
        var extent = block.Interior.Grown(new(block.Halo.X * Math.Sign(reach.X),
            block.Halo.Y * Math.Sign(reach.Y), block.Halo.Z * Math.Sign(reach.Z)));
        for (var axis = 0; axis < problem.Grid.Dimensions; axis++)
        {
            var (lower, upper) = (block.Sides[2 * axis], block.Sides[(2 * axis) + 1]);
            if (reach[axis] > 0 && lower is { Kind: BoundaryKind.Periodic } && block.Size[axis] >= block.Halo.X)
            {
                lower.Wrap(extent);
                upper!.Wrap(extent);
                continue;
            }

            for (var layer = 1; reach[axis] > 0 && layer <= block.Halo.X; layer++)
            {
                Fill(block, lower, layer, extent);
                Fill(block, upper, layer, extent);
            }
        }

        // Where a wall meets a side whose state is given, the wall has the corner. Otherwise it would not be a mirror
        // there, and would leak.
        for (var side = 0; anyGiven && side < block.Sides.Length; side++)
        {
            for (var layer = 1; block.Sides[side] is { Mirror.Length: > 0 } wall
                && reach[wall.Axis] > 0 && layer <= block.Halo.X; layer++)
                wall.Fill(layer, extent);
        }
    }

    /// <summary>Adds to the tally whether this rank has met an inadmissible state outside a side.</summary>
    public void Report() => census.Tally.BadSide = fault is null ? 0 : 1;

    /// <summary>Throws on every rank if the ranks' tallies show that any has.</summary>
    public void ThrowIfInadmissible()
    {
        if (census.Tally.BadSide > 0)
            domain.Ranks.Agree(ThrowOwnFault);
    }

    private void ThrowOwnFault()
    {
        if (fault is not null)
            throw fault;
    }

    private void Update(Block block, BlockSide side)
    {
        for (var i = 0L; i < side.Face.Size.Volume; i++)
        {
            var cell = side.Face.At(i);
            if (Ask(block, side, cell) is not { IsEmpty: false } survey)
                continue;
            census.Tally.Include(survey);
            if (side.Kind == BoundaryKind.Inflow)
                side.Values.Write(cell, u);
        }

        Report();
    }

    private void Fill(Block block, BlockSide? side, int layer, Box extent)
    {
        side?.Fill(layer, extent);
        if (side is not { Kind: BoundaryKind.Custom })
            return;

        // The ghost cells hold copies of the cells that they mirror. Those beyond a later side are not yet worth asking
        // about.
        var ghosts = extent.Slab(side.Axis, side.Last + (side.Outwards * layer), 1);
        for (var i = 0L; i < ghosts.Size.Volume; i++)
        {
            if (ghosts.At(i) is var cell && !IsBeyondLaterSide(block, side.Axis, cell)
                && !Ask(block, side, cell).IsEmpty)
                block.State.Write(cell, u);
        }
    }

    private static bool IsBeyondLaterSide(Block block, int after, Cell cell)
    {
        for (var axis = after + 1; axis < 3; axis++)
        {
            if ((cell[axis] < 0 && block.Sides[2 * axis] is not null)
                || (cell[axis] >= block.Size[axis] && block.Sides[(2 * axis) + 1] is not null))
                return true;
        }

        return false;
    }

    /// <summary>
    /// Gets the state outside a cell, and returns its survey; or nothing, if there is no state to use.
    /// </summary>
    private ReadOnlySpan<double> Ask(Block block, BlockSide side, Cell cell)
    {
        if (block.IsSolid(cell))
            return [];
        var grid = problem.Grid;
        var edge = (side.Outwards < 0 ? grid.Lower : grid.Upper)[side.Axis];
        var position = grid.Center(domain.Image(block.Cells.Lower + cell)).With(side.Axis, edge);
        block.State.Read(cell, inside);
        problem.Sides[side.Number].State!(inside, position, time, u);
        if (side.Kind == BoundaryKind.Custom || problem.Law.Free.Length < u.Length)
            problem.Law.DryOut(u);
        if (census.Survey(u) is var survey && survey[0] < double.PositiveInfinity)
            return survey;
        var where = side.Kind == BoundaryKind.Inflow ? "in the inflow" : "outside the side";
        fault ??= new(Side.Key(side.Number),
            FormattableString.Invariant(
                $"{problem.Law.Explain(u).Text} {where} at {grid.Describe(position)}, t = {time:G6}"));
        return [];
    }
}
