using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Laws;

namespace Vklb.Boundaries;

/// <summary>A face of a block that lies on a side of the grid.</summary>
internal sealed unsafe class BlockSide
{
    private readonly Block block;

    public BlockSide(Block block, int side, BoundaryKind kind, Law law, Arena arena)
    {
        this.block = block;
        Kind = kind;
        Axis = side / 2;
        Outwards = side % 2 == 0 ? -1 : 1;
        Last = Outwards < 0 ? 0 : block.Size[Axis] - 1;
        Face = (kind == BoundaryKind.Inflow ? block.Extended : block.Interior).Slab(Axis, Last, 1);
        Mirror = kind is BoundaryKind.Wall or BoundaryKind.NoSlip or BoundaryKind.Axis ? law.Mirror(kind, Axis) : [];
        if (kind is not (BoundaryKind.Inflow or BoundaryKind.Outflow))
            return;
        var runs = block.State.Variables;
        Values = Field.Packed(arena.Allocate(Face.Size.Volume * runs), runs, Face.Size)
            .From(default(Cell) - Face.Lower);
        IsCharacteristic = new bool[kind == BoundaryKind.Outflow ? Face.Size.Volume : 0];
    }

    /// <summary>What a side that is a mirror multiplies the variables by; else empty.</summary>
    public double[] Mirror { get; }

    /// <summary>Lower then upper, for each axis in turn.</summary>
    public int Number => (2 * Axis) + (Outwards < 0 ? 0 : 1);

    public BoundaryKind Kind { get; }

    public int Axis { get; }

    /// <summary>−1 on a lower side, 1 on an upper one.</summary>
    public int Outwards { get; }

    /// <summary>The index along the axis of the last cells inside.</summary>
    public int Last { get; }

    /// <summary>Those cells; for an inflow, with the halo beside them.</summary>
    public Box Face { get; }

    /// <summary>
    /// For each cell of the face: the state that flows in, or the change that outgoing waves make in this step.
    /// </summary>
    public Field Values { get; }

    /// <summary>
    /// For each cell of an outflow face, whether <see cref="Values"/> applies. If not, it simply sees itself outside.
    /// </summary>
    public bool[] IsCharacteristic { get; } = [];

    /// <summary>
    /// Fills the whole halo of a periodic side at once. The block must be at least as thick as its halo.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Wrap(Box across)
    {
        for (var field = -1; field < block.Streamed.Length; field++)
        {
            if (field >= 0 && field / 2 != Axis)
                continue;
            var layers = field < 0 ? block.Halo.X : block.Halo.X - 1;
            var box = (field < 0 ? across : block.Interior).Slab(Axis, Outwards < 0 ? -layers : Last + 1, layers);
            var values = block.Exchanged(field);
            values.From(box.Lower).Copy(values.From(box.Lower.Moved(Axis, -Outwards * block.Size[Axis])), box.Size);
        }
    }

    /// <summary>
    /// Fills one layer of the halo, counted from 1. Going layer by layer also serves a grid thinner than its halo.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int layer, Box extent)
    {
        var ghost = Last + (Outwards * layer);
        var source = Kind switch
        {
            BoundaryKind.Periodic => ghost - (Outwards * block.Size[Axis]),
            BoundaryKind.Inflow or BoundaryKind.Outflow => Last,
            _ => Last - (Outwards * (layer - 1)),
        };
        Fill(block.State, Kind == BoundaryKind.Inflow ? Values : block.State, extent);

        // An open side keeps its halo at equilibrium, and never reads populations from it.
        if (Kind is BoundaryKind.Inflow or BoundaryKind.Outflow || layer == block.Halo.X || block.Streamed.Length == 0)
            return;
        for (var q = 2 * Axis; q < (2 * Axis) + 2; q++)
            Fill(block.Streamed[q], block.Streamed[Kind == BoundaryKind.Wall ? q ^ 1 : q], block.Interior);

        void Fill(Field to, Field from, Box across)
        {
            var box = across.Slab(Axis, ghost, 1);
            to.From(box.Lower).Copy(from.From(box.Lower.With(Axis, source)), box.Size);
            if (Mirror.Length > 0)
                to.From(box.Lower).Scale(Mirror, box.Size);
        }
    }
}
