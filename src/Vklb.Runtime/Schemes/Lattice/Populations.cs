using Vklb.Blocks;

namespace Vklb.Schemes.Lattice;

/// <summary>
/// A block's moving populations, up and then down each axis. At ω = 1 they are the equilibria, and none is stored.
/// </summary>
internal sealed class Populations
{
    private readonly Block block;
    private Field[] idle, idleStreamed;

    public Populations(Block block, int dimensions, bool areStored, Arena arena)
    {
        this.block = block;

        // A population streams along its own axis only, and needs no halo across it.
        var (last, halo) = (dimensions - 1, block.Halo.X);
        int Slide(int q) => dimensions == 1 ? 0 : q / 2 == last ? halo : 1;
        Box Home(int q) => block.Interior.Grown(new Cell(halo, 0, 0).With(q / 2, halo)) is var box
            ? box.Slab(last, box.Lower[last] - Slide(q), box.Size[last] + Slide(q))
            : default;
        static Field[] AsReceived(Field[] sent) =>
            [.. sent.Select((field, q) => field.From(default(Cell).With(q / 2, q % 2 == 0 ? -1 : 1)))];

        Sent = [.. Enumerable.Range(0, areStored ? 2 * dimensions : 0).Select(q => block.Allocate(Home(q), arena))];
        idle = [.. Sent.Select((field, q) => field.From(default(Cell).With(last, -Slide(q))))];
        block.Streamed = AsReceived(Sent);
        idleStreamed = AsReceived(idle);
    }

    /// <summary>
    /// After the collision, each in the cell that sends it. The block sees the same memory from the receiving cells.
    /// </summary>
    public Field[] Sent { get; private set; }

    /// <summary>
    /// Moves their home a few rows or planes back, against the coming sweep, which then writes only over what it has
    /// finished with. So one copy of them is enough. Returns the streamed populations at their old home.
    /// </summary>
    public Field[] Slide()
    {
        (Sent, idle) = (idle, Sent);
        (block.Streamed, idleStreamed) = (idleStreamed, block.Streamed);
        return idleStreamed;
    }
}
