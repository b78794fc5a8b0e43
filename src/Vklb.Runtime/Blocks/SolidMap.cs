namespace Vklb.Blocks;

/// <summary>
/// The solid cells of a block and its halo, with lists for each row so that a step visits only the cells concerned.
/// </summary>
internal sealed class SolidMap
{
    private readonly Box box;
    private readonly bool[] solid;
    private readonly (int First, int Count)[][] inside;

    /// <summary>Along each axis, and then along any.</summary>
    private readonly int[][][] near;

    private SolidMap(Box box, bool[] solid, int dimensions)
    {
        (this.box, this.solid) = (box, solid);
        bool IsNear(Cell cell, int axis) => !Contains(cell)
            && (Contains(cell.Moved(axis, -2)) || Contains(cell.Moved(axis, -1))
                || Contains(cell.Moved(axis, 1)) || Contains(cell.Moved(axis, 2)));
        IEnumerable<int> Where(Cell row, Func<Cell, bool> test) =>
            Enumerable.Range(box.Lower.X, box.Size.X).Where(i => test(row with { X = i }));
        IEnumerable<(int, int)> Runs(Cell row) =>
            Where(row, Contains).Index()
                .GroupBy(each => each.Item - each.Index, (_, run) => (run.First().Item, run.Count()));
        inside = [.. box.Slab(0, 0, 1).Cells.Select(row => Runs(row).ToArray())];
        int[][][] along = [.. Enumerable.Range(0, dimensions)
            .Select(axis => box.Slab(
                0, 0, 1).Cells.Select(row => Where(row, cell => IsNear(cell, axis)).ToArray()).ToArray())];
        near = [.. along, [.. inside.Select((_, row) => along.SelectMany(rows => rows[row]).Distinct().ToArray())]];
    }

    /// <summary>Null if no cell is solid.</summary>
    public static SolidMap? Of(Box box, int dimensions, Func<Cell, bool> isSolid) =>
        box.Cells.Select(isSolid).ToArray() is var solid && solid.Contains(true) ? new(box, solid, dimensions) : null;

    public bool Contains(Cell cell) => box.Contains(cell) && solid[box.IndexOf(cell)];

    /// <summary>The runs of solid cells in a row.</summary>
    public (int First, int Count)[] Inside(Cell row) => inside[Number(row)];

    /// <summary>The x of each fluid cell in a row that is within two cells of a solid one along an axis.</summary>
    public int[] Near(Cell row, int axis) => near[axis][Number(row)];

    /// <summary>The same along any axis.</summary>
    public int[] Near(Cell row) => near[^1][Number(row)];

    /// <summary>The fluid cell that is seen some cells away along an axis, when solid faces are mirrors.</summary>
    public (Cell Cell, bool Mirrored) Look(Cell from, int axis, int offset)
    {
        var direction = Math.Sign(offset);
        for (var step = 0; step < Math.Abs(offset); step++)
        {
            if (Contains(from.Moved(axis, direction)))
                direction = -direction;
            else
                from = from.Moved(axis, direction);
        }

        return (from, direction != Math.Sign(offset));
    }

    private int Number(Cell row) => row.Y - box.Lower.Y + (box.Size.Y * (row.Z - box.Lower.Z));
}
