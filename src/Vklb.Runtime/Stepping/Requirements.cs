using System.Runtime.Intrinsics;
using Vklb.Blocks;
using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>What a run asks of its set-up and its machine, checked before any memory is taken.</summary>
internal static class Requirements
{
    public const int MostThreads = 1024;

    /// <summary>With fewer cells than this, a thread spends longer waiting than working.</summary>
    private const int CellsPerThread = 8192;

    public static void Check(Problem problem, Method method, IRanks ranks)
    {
        for (var side = 0; side < problem.Sides.Length; side++)
        {
            if (problem.Sides[side].Kind == BoundaryKind.Periodic && problem.Sides[side ^ 1].Kind != BoundaryKind.Periodic)
                throw new SetupException(Side.Key(side), "is periodic, so the opposite side must be too");
        }

        var dimensions = problem.Grid.Dimensions;
        var copies = 2 + (method.StoresPopulations ? 2 * dimensions : 0);
        var cells = problem.Grid.Cells.Aggregate(1.06, (product, count) => product * (count + (2.0 * method.Halo)));
        MemoryPool.Require(cells * problem.Law.Variables * copies * sizeof(double), ranks, MemoryPool.OfProcess());
    }

    /// <summary>The same number on every rank, since all must cut the grid alike.</summary>
    public static int Threads(Grid grid, Machine machine)
    {
        if (machine.Threads is < 1 or > MostThreads)
            throw new SetupException("threads", $"must be from 1 to {MostThreads}");
        Span<double> most = [machine.Threads
            ?? Math.Clamp(grid.Size.Volume / machine.Ranks.Count / CellsPerThread, 1, Math.Max(1, machine.Processors))];
        machine.Ranks.Max(most);
        return (int)most[0];
    }

    public static int Lanes(Machine machine) => machine.VectorBits switch
    {
        null => Vector512.IsHardwareAccelerated ? 8 : Vector256.IsHardwareAccelerated ? 4 : Vector128.IsHardwareAccelerated ? 2 : 1,
        64 or 128 or 256 or 512 => machine.VectorBits.Value / 64,
        _ => throw new SetupException("vector bits", "must be 64, 128, 256 or 512"),
    };
}
