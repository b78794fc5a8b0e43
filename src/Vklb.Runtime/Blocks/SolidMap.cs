namespace Vklb.Blocks;

/// <summary>The solid cells of a block and its halo, with lists for each row so that a step visits only the cells concerned.</summary>
internal sealed class SolidMap
{
    private readonly Box box;
    private readonly bool[] solid;
    private readonly int[][] inside;
    private readonly int[][] near;

    private SolidMap(Box box, bool[] solid, int dimensions)
    {
        (this.box, this.solid) = (box, solid);
        bool IsNear(Cell cell)
        {
            for (var axis = 0; axis < dimensions; axis++)
            {
                if (Contains(cell.Moved(axis, -2)) || Contains(cell.Moved(axis, -1)) || Contains(cell.Moved(axis, 1))
                    || Contains(cell.Moved(axis, 2)))
                    return !Contains(cell);
            }

            return false;
        }

        int[][] ByRow(Func<Cell, bool> test) =>
            [.. box.Slab(0, 0, 1).Cells.Select(row => Enumerable.Range(box.Lower.X, box.Size.X).Where(i => test(row with { X = i })).ToArray())];
        (inside, near) = (ByRow(Contains), ByRow(IsNear));
    }

    /// <summary>Null if no cell is solid.</summary>
    public static SolidMap? Of(Box box, int dimensions, Func<Cell, bool> isSolid) =>
        box.Cells.Select(isSolid).ToArray() is var solid && solid.Contains(true) ? new(box, solid, dimensions) : null;

    public bool Contains(Cell cell) => box.Contains(cell) && solid[box.IndexOf(cell)];

    /// <summary>The x of each solid cell in a row.</summary>
    public int[] Inside(Cell row) => inside[box.IndexOf(row with { X = box.Lower.X }) / box.Size.X];

    /// <summary>The x of each fluid cell in a row that is within two cells of a solid one along some axis.</summary>
    public int[] Near(Cell row) => near[box.IndexOf(row with { X = box.Lower.X }) / box.Size.X];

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
}
