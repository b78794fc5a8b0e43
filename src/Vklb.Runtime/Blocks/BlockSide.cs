using System.Runtime.CompilerServices;

namespace Vklb.Blocks;

/// <summary>A face of a block that lies on a side of the grid.</summary>
internal sealed unsafe class BlockSide
{
    private readonly Block block;

    public BlockSide(Block block, int side, BoundaryKind kind, int variables, Arena arena)
    {
        (this.block, Kind, Axis, Outwards) = (block, kind, side / 2, side % 2 == 0 ? -1 : 1);
        Last = Outwards < 0 ? 0 : block.Size[Axis] - 1;
        Face = (kind == BoundaryKind.Inflow ? block.Extended : block.Interior).Slab(Axis, Last, 1);
        if (kind is not (BoundaryKind.Inflow or BoundaryKind.Outflow))
            return;
        Values = Field.Packed(arena.Allocate(Face.Size.Volume * variables), variables, Face.Size).From(default(Cell) - Face.Lower);
        IsCharacteristic = new bool[kind == BoundaryKind.Outflow ? Face.Size.Volume : 0];
    }

    public BoundaryKind Kind { get; }

    public int Axis { get; }

    /// <summary>−1 on a lower side, 1 on an upper one.</summary>
    public int Outwards { get; }

    /// <summary>The index along the axis of the last cells inside.</summary>
    public int Last { get; }

    /// <summary>Those cells; for an inflow, with the halo beside them.</summary>
    public Box Face { get; }

    /// <summary>For each cell of the face: the state that flows in, or the change that outgoing waves make in this step.</summary>
    public Field Values { get; }

    /// <summary>For each cell of an outflow face, whether <see cref="Values"/> applies. If not, it simply sees itself outside.</summary>
    public bool[] IsCharacteristic { get; } = [];

    /// <summary>Fills the whole halo of a periodic side at once. The block must be at least as thick as its halo.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Wrap()
    {
        for (var field = -1; field < block.Streamed.Length; field++)
        {
            if (field >= 0 && field / 2 != Axis)
                continue;
            var layers = field < 0 ? block.Halo.X : block.Halo.X - 1;
            var box = (field < 0 ? block.Extended : block.Interior).Slab(Axis, Outwards < 0 ? -layers : Last + 1, layers);
            var values = block.Exchanged(field);
            values.From(box.Lower).Copy(values.From(box.Lower.Moved(Axis, -Outwards * block.Size[Axis])), box.Size);
        }
    }

    /// <summary>Fills one layer of the halo, counted from 1. Going layer by layer also serves a grid thinner than its halo.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(int layer, double[] mirror)
    {
        var ghost = Last + (Outwards * layer);
        var source = Kind switch
        {
            BoundaryKind.Periodic => ghost - (Outwards * block.Size[Axis]),
            BoundaryKind.Wall => Last - (Outwards * (layer - 1)),
            _ => Last,
        };
        Fill(block.State, Kind == BoundaryKind.Inflow ? Values : block.State, block.Extended);

        // An open side keeps its halo at equilibrium, and never reads populations from it.
        if (Kind is BoundaryKind.Inflow or BoundaryKind.Outflow || layer == block.Halo.X)
            return;
        for (var q = 2 * Axis; q < (2 * Axis) + 2; q++)
            Fill(block.Streamed[q], block.Streamed[Kind == BoundaryKind.Wall ? q ^ 1 : q], block.Interior);

        void Fill(Field to, Field from, Box across)
        {
            var box = across.Slab(Axis, ghost, 1);
            to.From(box.Lower).Copy(from.From(box.Lower.With(Axis, source)), box.Size);
            if (Kind == BoundaryKind.Wall)
                to.From(box.Lower).Scale(mirror, box.Size);
        }
    }
}
