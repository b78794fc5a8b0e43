using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.CodeGeneration;
using Vklb.Lanes;
using Vklb.Stepping;

namespace Vklb.Schemes.Lattice;

/// <summary>A step at ω = 1 by one generated kernel, which carries the flows over the faces from row to row.</summary>
internal sealed unsafe class DirectSweep<T> : Sweep<T>
    where T : unmanaged, ILanes<T>
{
    private readonly StepRows rows;

    /// <summary>Takes the output of rows that complete none inside the block.</summary>
    private readonly double* discarded;

    private bool hasOutflow;

    public DirectSweep(Workspace run, Pace pace, Surveyor surveyor)
        : base(run, pace, surveyor, run.Method.Equilibrium)
    {
        var lines = run.Law.Dimensions == 3 ? run.Domain.Blocks.Max(block => block.Extended.Size.Y) + 2 : 0;
        rows = new()
        {
            BypassesCache = BypassesCache,
            Surveyed = Survey,
            Carried = run.Arena.Allocate(3L * (1 + lines) * LongestRow)
        };
        discarded = run.Arena.Allocate(LongestRow);
    }

    protected override void Enter(Block block, Populations populations)
    {
        rows.Length = Run.Law.Variables * block.Pitch;
        hasOutflow = Array.Exists(block.Sides, side => side is { Kind: BoundaryKind.Outflow });
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Visit(Block block, Cell row, Cell lag)
    {
        var (behind, equilibrium) = (row - lag, Run.Method.Equilibrium);
        var isInside = Distance(block, behind) == 0;
        rows.Old = block.State.At(isInside ? behind : row);
        if (lag.Z != 0)
        {
            rows.Slot = rows.Carried + (3 * (row.Y + 3) * rows.Length);
            rows.NextSlot = rows.Slot - (3 * lag.Z * rows.Length);
        }

        // The last flows into the row behind are used once more and then overwritten, so they can carry what outflows
        // change.
        var flows = lag.Z != 0
            ? rows.Slot + rows.Length
            : rows.Carried + rows.Length + (equilibrium == Equilibrium.Weighted ? 0 : 1);
        for (var side = 0; isInside && hasOutflow && side < block.Sides.Length; side++)
        {
            if (block.Sides[side] is { Kind: BoundaryKind.Outflow } open)
                Outflow.Apply(block, open, behind, default, flows);
        }

        Math.Step(equilibrium, block.State.At(row), isInside
            ? block.Other.At(behind)
            : discarded, block.Pitch, rows, Pace.Constants);
        if (isInside)
            Finish(block, behind);
    }
}
