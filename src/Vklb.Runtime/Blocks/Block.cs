using Vklb.Laws;
using Vklb.Stepping;

namespace Vklb.Blocks;

/// <summary>
/// A box of cells with a halo around it, which one thread can step without looking at any other. Periodic sides, walls,
/// threads and ranks differ only in who fills the halo. Cells here are numbered from the block's own corner.
/// </summary>
internal sealed unsafe class Block
{
    public const int WidestVector = 8;

    private Field[] idle, idleStreamed;

    public Block(Cell index, Box cells, int dimensions, int variables, Method method, Route route, Arena arena)
    {
        var (halo, storesPopulations) = (method.Halo, method.StoresPopulations);
        (Index, Cells, Halo) = (index, cells, Cell.Of(axis => axis < dimensions ? halo : 0));
        Pitch = Padded(Size.X + (2 * halo));

        // A population streams along its own axis only, and needs no halo across it.
        var last = dimensions - 1;
        int Slide(int q) => dimensions == 1 || route == Route.Fused ? 0 : q / 2 == last ? halo : 1;
        Box Home(int q) => Interior.Grown(new Cell(halo, 0, 0).With(q / 2, halo)) is var box
            ? box.Slab(last, box.Lower[last] - Slide(q), box.Size[last] + Slide(q))
            : default;
        Box[] boxes = [Extended, Extended, .. Enumerable.Range(0, storesPopulations ? 2 * dimensions : 0).Select(Home)];
        long Length(Box box) => ((long)box.Size.Y * box.Size.Z * variables * Pitch) + WidestVector;
        var next = arena.Allocate(boxes.Sum(Length));
        var fields = new Field[boxes.Length];
        for (var i = 0; i < boxes.Length; next += Length(boxes[i++]))
            fields[i] = new Field(next, variables, Pitch, (nint)boxes[i].Size.Y * variables * Pitch).From(default(Cell) - boxes[i].Lower);

        static Field[] AsReceived(Field[] sent) =>
            [.. sent.Select((field, q) => field.From(default(Cell).With(q / 2, q % 2 == 0 ? -1 : 1)))];
        (State, Other, Populations) = (fields[0], fields[1], fields[2..]);
        idle = [.. Populations.Select((field, q) => route == Route.Fused && q >= 2
            ? Populations[q ^ 1].From(default(Cell).With(q / 2, q % 2 == 0 ? 0 : -2))
            : field.From(default(Cell).With(last, -Slide(q))))];
        (Streamed, idleStreamed) = (AsReceived(Populations), AsReceived(idle));
    }

    /// <summary>Its place among the blocks.</summary>
    public Cell Index { get; }

    /// <summary>Its place in the grid.</summary>
    public Box Cells { get; }

    public Cell Size => Cells.Size;

    public Cell Halo { get; }

    public Box Interior => new(default, Size);

    public Box Extended => Interior.Grown(Halo);

    /// <summary>The length of a row with its halo, padded to whole vectors. No row is finished in scalar code.</summary>
    public int Pitch { get; }

    /// <summary>U after the last step.</summary>
    public Field State { get; private set; }

    /// <summary>U one step earlier; during a step, the new U.</summary>
    public Field Other { get; private set; }

    /// <summary>The populations after the collision, up and then down each axis, each in the cell that sends it.</summary>
    public Field[] Populations { get; private set; }

    /// <summary>The same memory as seen from the receiving cells, so that streaming moves nothing.</summary>
    public Field[] Streamed { get; private set; }

    /// <summary>The sides of the grid that this block has to fill itself, lower then upper for each axis.</summary>
    public BlockSide?[] Sides { get; } = new BlockSide?[6];

    public SolidMap? Solids { get; set; }

    /// <summary>The copies that fill its halo from blocks of this process.</summary>
    public List<Transfer> Transfers { get; } = [];

    /// <summary>The direction of the next sweep along the last axis.</summary>
    public bool SweepsUp { get; private set; } = true;

    public bool WaitsForOtherRanks { get; set; }

    public static int Padded(int cells) => (cells + WidestVector - 1) / WidestVector * WidestVector;

    /// <summary>U for −1, or else a streamed population.</summary>
    public Field Exchanged(int field) => field < 0 ? State : Streamed[field];

    public bool IsSolid(Cell cell) => Solids?.Contains(cell) == true;

    /// <summary>
    /// Moves the populations' home a few rows or planes back, against the coming sweep, which then writes only over what it
    /// has finished with. So one copy of them is enough. On the fused route those along x stay where they are, and the two along
    /// each other axis swap arrays, so that each overwrites a row that was read just before.
    /// Returns the streamed populations at their old home.
    /// </summary>
    public Field[] Slide()
    {
        (Populations, idle, Streamed, idleStreamed, SweepsUp) = (idle, Populations, idleStreamed, Streamed, !SweepsUp);
        return idleStreamed;
    }

    public void Swap() => (State, Other) = (Other, State);
}
