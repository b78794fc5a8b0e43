using Vklb.Stepping;

namespace Vklb.Blocks;

/// <summary>The blocks that this process holds, and where they lie in the grid.</summary>
internal sealed class Domain
{
    private readonly Problem problem;
    private readonly Box own;

    public Domain(Problem problem, BlockShape shape, IRanks ranks, int threads, Arena arena)
    {
        var grid = problem.Grid;
        this.problem = problem;
        Shape = shape;
        Ranks = ranks;
        Cells = new(default, grid.Size);
        Periodic = [.. Enumerable.Range(0, 3)
            .Select(axis => axis < grid.Dimensions && problem.Sides[2 * axis].Kind == BoundaryKind.Periodic)];
        Partition = new(grid.Size, grid.Dimensions, Periodic, ranks.Count, threads, shape);
        own = Partition.BlocksOfRank(ranks.Rank);
        Blocks =
            [.. own.Cells.Select((index, ordinal) => new Block(
                ordinal, index, Partition.CellsOf(index), grid.Dimensions, shape, arena))];
        foreach (var block in Blocks)
        {
            for (var side = 0; side < problem.Sides.Length; side++)
            {
                if (Neighbour(block.Index, default(Cell).With(side / 2, side % 2 == 0 ? -1 : 1)) is null)
                    block.Sides[side] = new(block, side, problem.KindOf(side), problem.Law, arena);
            }

            if (problem.Solid is { } isSolid)
                block.Solids = SolidMap.Of(block.Extended, grid.Dimensions,
                    cell => isSolid(grid.Center(Image(block.Cells.Lower + cell))));
        }
    }

    public BlockShape Shape { get; }

    public IRanks Ranks { get; }

    /// <summary>The whole grid.</summary>
    public Box Cells { get; }

    public bool[] Periodic { get; }

    public Partition Partition { get; }

    public Block[] Blocks { get; }

    /// <summary>The block at an index, or null if another rank has it.</summary>
    public Block? this[Cell index] => own.Contains(index) ? Blocks[own.IndexOf(index)] : null;

    /// <summary>The block that holds a cell of the grid, or null if another rank has it.</summary>
    public Block? BlockOf(Cell cell) => this[Partition.BlockAt(cell)];

    /// <summary>
    /// The index of the next block, if there is one. A lone block along a periodic axis wraps around by itself.
    /// </summary>
    public Cell? Neighbour(Cell index, Cell direction)
    {
        var count = Partition.Blocks.Size;
        var next = Cell.Of(axis => Periodic[axis] && count[axis] > 1
            ? (index[axis] + direction[axis] + count[axis]) % count[axis]
            : index[axis] + direction[axis]);
        return Partition.Blocks.Contains(next) ? next : null;
    }

    /// <summary>The cell of the grid that a cell of a halo stands for.</summary>
    public Cell Image(Cell cell)
    {
        for (var axis = 0; axis < problem.Grid.Dimensions; axis++)
        {
            for (var n = Cells.Size[axis]; cell[axis] is var i && (i < 0 || i >= n);)
            {
                cell = cell.With(axis, problem.KindOf((2 * axis) + (i < 0 ? 0 : 1)) switch
                {
                    BoundaryKind.Periodic => i < 0 ? i + n : i - n,
                    BoundaryKind.Outflow or BoundaryKind.Inflow => i < 0 ? 0 : n - 1,
                    _ => i < 0 ? -1 - i : (2 * n) - 1 - i,
                });
            }
        }

        return cell;
    }

    /// <summary>The cells of a box in order, as runs along x that each lie in one block.</summary>
    public IEnumerable<Run> Runs(Box box)
    {
        foreach (var row in box.Slab(0, box.Lower.X, 1).Cells)
        {
            for (var first = row; first.X < box.Lower.X + box.Size.X;)
            {
                var index = Partition.BlockAt(first);
                var cells = Partition.CellsOf(index);
                var count = Math.Min(cells.Lower.X + cells.Size.X, box.Lower.X + box.Size.X) - first.X;
                yield return new(first, count, Partition.OwnerOf(index), this[index]);
                first = first.Moved(0, count);
            }
        }
    }
}

/// <summary>Consecutive cells along x, with the rank that has them and, if it is this one, their block.</summary>
internal readonly record struct Run(Cell First, int Count, int Rank, Block? Block);
