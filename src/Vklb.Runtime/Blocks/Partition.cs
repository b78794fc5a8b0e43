namespace Vklb.Blocks;

/// <summary>
/// Cuts the grid into a box for each rank, and each box into blocks that suit the cache and the threads.
/// The cuts run right through the grid, so the blocks form a grid themselves.
/// </summary>
internal sealed class Partition
{
    /// <summary>A block supplies its neighbours' whole halo, so it is at least as thick as one.</summary>
    private const int Thinnest = 3;

    /// <summary>The thickness of the blocks that wait for another rank while the rest are stepped.</summary>
    private const int Skin = 6;

    private readonly int[][] cuts = new int[3][];
    private readonly int[][] owners = new int[3][];
    private readonly Cell size;

    public Partition(Cell size, int dimensions, bool[] periodic, int ranks, int threads, BlockShape shape)
    {
        (this.size, RankGrid) = (size, ChooseRankGrid(size, ranks));
        var share = Cell.Of(axis => size[axis] / RankGrid[axis]);
        var pieces = new Cell(((share.X - 1) / shape.Largest.X) + 1, ((share.Y - 1) / shape.Largest.Y) + 1, 1);
        for (var axis = dimensions - 1; axis >= 0 && pieces.Volume % threads != 0; axis--)
        {
            // Cut more until the threads have equal loads, or so many blocks each that it hardly matters.
            while (pieces.Volume % threads != 0 && pieces.Volume < 16 * threads
                && (pieces[axis] + 1) * Thinnest <= share[axis])
                pieces = pieces.Moved(axis, 1);
        }

        for (var axis = 0; axis < 3; axis++)
        {
            List<int> starts = [], rankOf = [];
            for (var rank = 0; rank < RankGrid[axis]; rank++)
            {
                var (lower, upper) = (Cut(size[axis], RankGrid[axis], rank), Cut(size[axis], RankGrid[axis], rank + 1));
                var skinned = shape.HasSkin && RankGrid[axis] > 1
                    && share[axis] >= (8 * Skin) + (pieces[axis] * Thinnest);
                var below = skinned && (rank > 0 || periodic[axis]) ? Skin : 0;
                var above = skinned && (rank < RankGrid[axis] - 1 || periodic[axis]) ? Skin : 0;
                var inner = Enumerable.Range(0, pieces[axis] + 1)
                    .Select(i => lower + below + Cut(upper - above - lower - below, pieces[axis], i));
                starts.AddRange(inner.Prepend(lower).Distinct().Where(start => start < upper));
                rankOf.AddRange(Enumerable.Repeat(rank, starts.Count - rankOf.Count));
            }

            (cuts[axis], owners[axis]) = ([.. starts, size[axis]], [.. rankOf]);
        }

        Blocks = new(default, Cell.Of(axis => owners[axis].Length));
    }

    public Cell RankGrid { get; }

    /// <summary>The indices of all blocks.</summary>
    public Box Blocks { get; }

    public Box CellsOf(Cell block) =>
        new(new(cuts[0][block.X], cuts[1][block.Y], cuts[2][block.Z]),
            new(Extent(0, block.X), Extent(1, block.Y), Extent(2, block.Z)));

    public static Box CellsOfRank(Cell size, int ranks, int rank)
    {
        var grid = ChooseRankGrid(size, ranks);
        var at = new Box(default, grid).At(rank);
        var lower = Cell.Of(axis => Cut(size[axis], grid[axis], at[axis]));
        return new(lower, Cell.Of(axis => Cut(size[axis], grid[axis], at[axis] + 1)) - lower);
    }

    public Box CellsOfRank(int rank) => CellsOfRank(size, (int)RankGrid.Volume, rank);

    public Box BlocksOfRank(int rank)
    {
        var cells = CellsOfRank(rank);
        var first = BlockAt(cells.Lower);
        return new(first, BlockAt(cells.Lower + cells.Size - new Cell(1, 1, 1)) - first + new Cell(1, 1, 1));
    }

    public int OwnerOf(Cell block) =>
        (int)new Box(default, RankGrid).IndexOf(new(owners[0][block.X], owners[1][block.Y], owners[2][block.Z]));

    public Cell BlockAt(Cell cell) => new(Find(0, cell.X), Find(1, cell.Y), Find(2, cell.Z));

    /// <summary>
    /// The factors of the rank count that cut the least area; among equals, those that keep rows long.
    /// </summary>
    private static Cell ChooseRankGrid(Cell size, int ranks)
    {
        var options =
            from x in Enumerable.Range(1, ranks)
            where ranks % x == 0
            from y in Enumerable.Range(1, ranks / x)
            where ranks / x % y == 0
            let grid = new Cell(x, y, ranks / x / y)
            where Enumerable.Range(0, 3).All(axis => grid[axis] == 1 || size[axis] / grid[axis] >= Thinnest)
            orderby Enumerable.Range(0, 3).Sum(axis => (grid[axis] - 1.0) / size[axis])
            select (Cell?)grid;
        return ranks == 1 ? new(1, 1, 1) : options.FirstOrDefault()
            ?? throw new SetupException(
                "grid.cells", $"too few cells for {ranks} ranks: each needs {Thinnest} along every axis that is split");
    }

    private static int Cut(int cells, int parts, int part) => (int)((long)part * cells / parts);

    private int Extent(int axis, int block) => cuts[axis][block + 1] - cuts[axis][block];

    private int Find(int axis, int index) => Array.BinarySearch(cuts[axis], index) is var at && at < 0 ? ~at - 1 : at;
}
