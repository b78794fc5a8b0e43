using Vklb.Blocks;
using static System.FormattableString;

namespace Vklb;

/// <summary>A box of equal square cells in one, two or three dimensions.</summary>
public sealed class Grid
{
    /// <summary>A grid in one dimension.</summary>
    public Grid(double lower, double upper, int cells)
        : this([lower], [upper], [cells])
    {
    }

    /// <summary>A grid with one entry in each list for each axis. The cells must come out square, to 10⁻⁹.</summary>
    public Grid(IReadOnlyList<double> lower, IReadOnlyList<double> upper, IReadOnlyList<int> cells)
    {
        if (cells.Count is < 1 or > 3 || lower.Count != cells.Count || upper.Count != cells.Count)
            throw new SetupException("grid.cells",
                $"lower, upper and cells need the same number of entries, 1 to 3, but have {lower.Count}, {upper.Count} and {cells.Count}");
        (Lower, Upper, Cells) = ([.. lower], [.. upper], [.. cells]);
        Size = new(cells[0], cells.Count > 1 ? cells[1] : 1, cells.Count > 2 ? cells[2] : 1);
        Spacing = (upper[0] - lower[0]) / cells[0];
        for (var axis = 0; axis < cells.Count; axis++)
        {
            var (name, spacing) = ("xyz"[axis], (upper[axis] - lower[axis]) / cells[axis]);
            if (cells[axis] < 1)
                throw new SetupException("grid.cells", Invariant($"there must be at least 1 cell along {name}, not {cells[axis]}"));
            if (!(spacing > 0 && double.IsFinite(spacing)))
                throw new SetupException(
                    "grid.upper", Invariant($"upper must be finite and above lower, but {name} runs from {lower[axis]} to {upper[axis]}"));
            if (Math.Abs(spacing - Spacing) > 1e-9 * Spacing)
                throw new SetupException(
                    "grid.cells", Invariant($"cells must be square, but they are {Spacing:G10} along x and {spacing:G10} along {name}"));
        }
    }

    /// <summary>1, 2 or 3.</summary>
    public int Dimensions => Cells.Count;

    /// <summary>The lower corner.</summary>
    public IReadOnlyList<double> Lower { get; }

    /// <summary>The upper corner.</summary>
    public IReadOnlyList<double> Upper { get; }

    /// <summary>The number of cells along each axis.</summary>
    public IReadOnlyList<int> Cells { get; }

    /// <summary>The side of a cell.</summary>
    public double Spacing { get; }

    internal Cell Size { get; }

    internal double CellVolume => Math.Pow(Spacing, Dimensions);

    /// <summary>The centre of a cell. Coordinates beyond the grid's dimensions are 0.</summary>
    public Vec Center(int i, int j = 0, int k = 0) => new(Coordinate(0, i), Coordinate(1, j), Coordinate(2, k));

    internal Vec Center(Cell cell) => Center(cell.X, cell.Y, cell.Z);

    internal string Describe(Vec position) =>
        string.Join(", ", Enumerable.Range(0, Dimensions).Select(axis => Invariant($"{"xyz"[axis]} = {position.Along(axis):G6}")));

    private double Coordinate(int axis, int index) =>
        axis < Dimensions ? Lower[axis] + ((index + 0.5) * (Upper[axis] - Lower[axis]) / Size[axis]) : 0;
}
