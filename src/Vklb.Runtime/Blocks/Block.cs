using System.Runtime.CompilerServices;
using Vklb.Boundaries;

namespace Vklb.Blocks;

/// <summary>
/// A box of cells with a halo around it, which one thread can step without looking at any other. Periodic sides, walls,
/// threads and ranks differ only in who fills the halo. Cells here are numbered from the block's own corner.
/// </summary>
internal sealed unsafe class Block
{
    public const int WidestVector = 8;

    private readonly BlockShape shape;

    public Block(int ordinal, Cell index, Box cells, int dimensions, BlockShape shape, Arena arena)
    {
        this.shape = shape;
        Ordinal = ordinal;
        Index = index;
        Cells = cells;
        Halo = Cell.Of(axis => axis < dimensions ? shape.Halo : 0);
        Pitch = Padded(Size.X + (2 * shape.Halo));
        State = Allocate(Extended, arena);
        Other = Allocate(Extended, arena);
    }

    /// <summary>Its number among the blocks of this process.</summary>
    public int Ordinal { get; }

    /// <summary>Its place among all blocks.</summary>
    public Cell Index { get; }

    /// <summary>Its place in the grid.</summary>
    public Box Cells { get; }

    public Cell Size => Cells.Size;

    public Cell Halo { get; }

    public Box Interior => new(default, Size);

    public Box Extended => Interior.Grown(Halo);

    /// <summary>
    /// The length of a row with its halo, padded to whole vectors. No row is finished in scalar code.
    /// </summary>
    public int Pitch { get; }

    /// <summary>U after the last step.</summary>
    public Field State { get; set; }

    /// <summary>During a step, the new U. After it, the old one, or a state that is only shown.</summary>
    public Field Other { get; set; }

    /// <summary>
    /// The populations, if the scheme stores any, as seen from the cells that receive them: up and down each axis.
    /// </summary>
    public Field[] Streamed { get; set; } = [];

    /// <summary>The sides of the grid that this block has to fill itself, lower then upper for each axis.</summary>
    public BlockSide?[] Sides { get; } = new BlockSide?[6];

    public SolidMap? Solids { get; set; }

    public static int Padded(int cells) => (cells + WidestVector - 1) / WidestVector * WidestVector;

    /// <summary>A field over a box that is as wide as the block with its halo.</summary>
    public Field Allocate(Box box, Arena arena)
    {
        var plane = (nint)box.Size.Y * shape.Runs * Pitch;
        var start = arena.Allocate((box.Size.Z * (long)plane) + (2 * WidestVector))
            + (shape.AlignsInterior ? WidestVector - Halo.X : 0);
        return new Field(start, shape.Runs, Pitch, plane).From(default(Cell) - box.Lower);
    }

    /// <summary>U for −1, or else a streamed population.</summary>
    public Field Exchanged(int field) => field < 0 ? State : Streamed[field];

    public bool IsSolid(Cell cell) => Solids?.Contains(cell) == true;

    /// <summary>Gives the solid cells of the new state their old values, among some cells along x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void KeepSolids(Cell first, int count)
    {
        if (Solids is null)
            return;
        foreach (var run in Solids.Inside(first))
        {
            var start = first with { X = Math.Max(run.First, first.X) };
            if (Math.Min(run.First + run.Count, first.X + count) - start.X is > 0 and var length)
                Other.From(start).Copy(State.From(start), new(length, 1, 1));
        }
    }

    public void Swap() => (State, Other) = (Other, State);
}
