namespace Vklb.Blocks;

/// <summary>A box of one field's halo, and the cells of another block that fill it.</summary>
internal readonly record struct Transfer(int Field, Block? Source, Cell From, Block? Target, Cell To, Cell Size);

/// <summary>
/// Fills halos. Each part, corners included, comes straight from the interior of the block that owns it, so the copies
/// need no order and one message to each neighbouring rank carries them all.
/// </summary>
internal sealed unsafe class Halos
{
    private readonly Domain domain;
    private readonly Message[] messages;
    private readonly List<(Transfer Transfer, Field Buffer)> sends = [];
    private readonly List<(Transfer Transfer, Field Buffer)> receives = [];

    /// <summary>For each block, the copies from the blocks of this process.</summary>
    private readonly List<Transfer>[] local;

    /// <summary>Plans the copies for the blocks as they are.</summary>
    /// <param name="domain">The blocks.</param>
    /// <param name="reach">Nothing is filled along an axis where this is 0.</param>
    /// <param name="hasCorners">Whether the parts beyond two faces are needed.</param>
    /// <param name="arena">The memory for messages.</param>
    public Halos(Domain domain, Cell reach, bool hasCorners, Arena arena)
    {
        this.domain = domain;
        local = [.. domain.Blocks.Select(_ => new List<Transfer>())];
        var directions = new Box(default, new(1, 1, 1)).Grown(Cell.Of(axis => Math.Sign(reach[axis]))).Cells
            .Where(direction => Across(direction) == 1 || (Across(direction) > 1 && hasCorners)).ToArray();

        // Both ends of a message list its parts in the order of the blocks that receive them.
        var targets = domain.Blocks.SelectMany(
            block => directions.Select(direction => domain.Neighbour(block.Index, direction)).Append(block.Index))
            .OfType<Cell>().Distinct().OrderBy(domain.Partition.Blocks.IndexOf);
        List<(int Rank, Transfer Transfer)> remote = [];
        foreach (var target in targets)
        {
            foreach (var direction in directions)
            {
                if (domain.Neighbour(target, direction) is not { } source)
                    continue;
                foreach (var transfer in Transfers(source, target, direction))
                {
                    if (transfer is { Source: not null, Target: { } block })
                        local[block.Ordinal].Add(transfer);
                    else if (transfer is not { Source: null, Target: null })
                        remote.Add((domain.Partition.OwnerOf(transfer.Source is null ? source : target), transfer));
                }
            }
        }

        messages = [.. remote.GroupBy(part => part.Rank, part => part.Transfer)
            .Select(parts => Lay(parts.Key, [.. parts], arena))];
    }

    /// <summary>Sends what other ranks need, and returns without waiting.</summary>
    public void Start()
    {
        foreach (var (transfer, buffer) in sends)
            buffer.Copy(transfer.Source!.Exchanged(transfer.Field).From(transfer.From), transfer.Size);
        domain.Ranks.StartExchange(messages);
    }

    public void Finish()
    {
        domain.Ranks.FinishExchange();
        foreach (var (transfer, buffer) in receives)
            transfer.Target!.Exchanged(transfer.Field).From(transfer.To).Copy(buffer, transfer.Size);
    }

    /// <summary>Copies from the blocks of this process. No block may be stepped until all have done this.</summary>
    public void Pull(Block block)
    {
        foreach (var transfer in local[block.Ordinal])
            block.Exchanged(transfer.Field).From(transfer.To)
                .Copy(transfer.Source!.Exchanged(transfer.Field).From(transfer.From), transfer.Size);
    }

    public bool WaitsForOtherRanks(Block block) => receives.Exists(part => part.Transfer.Target == block);

    private static int Across(Cell direction) => Math.Abs(direction.X) + Math.Abs(direction.Y) + Math.Abs(direction.Z);

    private IEnumerable<Transfer> Transfers(Cell source, Cell target, Cell direction)
    {
        var (sourceSize, size) = (domain.Partition.CellsOf(source).Size, domain.Partition.CellsOf(target).Size);
        Transfer Of(int field, int width) => new(
            field,
            domain[source],
            Cell.Of(axis => direction[axis] < 0 ? sourceSize[axis] - width : 0),
            domain[target],
            Cell.Of(axis => direction[axis] < 0 ? -width : direction[axis] * size[axis]),
            Cell.Of(axis => direction[axis] == 0 ? size[axis] : width));

        yield return Of(-1, domain.Shape.Halo);
        for (var q = 0; q < domain.Blocks[0].Streamed.Length && Across(direction) == 1; q++)
        {
            if (direction[q / 2] != 0)
                yield return Of(q, domain.Shape.Halo - 1);
        }
    }

    /// <summary>Gives each part its place in a message. Neighbours send each other the same amount.</summary>
    private Message Lay(int rank, Transfer[] parts, Arena arena)
    {
        var length = checked((int)(parts.Sum(part => part.Size.Volume) / 2 * domain.Shape.Runs));
        double* outgoing = arena.Allocate(length), incoming = arena.Allocate(length);
        var message = new Message(rank, (nint)outgoing, (nint)incoming, length);
        foreach (var part in parts)
        {
            ref var next = ref part.Target is null ? ref outgoing : ref incoming;
            (part.Target is null ? sends : receives).Add((part, Field.Packed(next, domain.Shape.Runs, part.Size)));
            next += part.Size.Volume * domain.Shape.Runs;
        }

        return message;
    }
}
