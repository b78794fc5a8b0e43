using System.Runtime.CompilerServices;
using Vklb.Blocks;

namespace Vklb.Stepping;

/// <summary>This part calls the generated kernels of the direct and fused routes, with the places that RowKernels lists for them.</summary>
internal sealed unsafe partial class Sweep<T, TSpace>
{
    private readonly nint[] places = new nint[22];

    /// <summary>What the direct step carries from row to row, and then from plane to plane.</summary>
    private readonly double* carried;

    private static long CarriedRows(Block block) => 3 + (Dimensions == 3 ? 3 * (block.Extended.Size.Y + 2) : 0);

    /// <summary>Takes in a row, and if the one behind it lies inside the block, completes its new U.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void StepDirectly(Cell row, Cell behind)
    {
        var (places, isInside) = (this.places, Distance(behind) == 0);
        var u = block.State.At(row);
        places[0] = (nint)((isInside ? block.State.At(behind) : u) - u);
        places[1] = (nint)(survey - u);
        for (var i = 0; i < 3; i++)
            places[2 + i] = (nint)(carried - u) + (i * length);
        if (Dimensions == 3)
        {
            var slot = (nint)(carried - u) + (3 * (row.Y + 3) * length);
            (places[5], places[6]) = (slot - (3 * clock.Constants.Way * length), slot);
            (places[7], places[8]) = (slot + length, slot + (2 * length));
        }

        // The last flows into the row behind are used once more and then overwritten, so they can carry what outflows change.
        var flows = u + (Dimensions == 3 ? places[7] : places[3] + (method.Equilibrium == Equilibrium.Weighted ? 0 : 1));
        for (var side = 0; isInside && hasOpenSide && side < Moving; side++)
        {
            if (block.Sides[side] is { Kind: BoundaryKind.Outflow } open)
                Outflow.Apply(block, open, behind, default, flows);
        }

        math.Step(method.Equilibrium, u, isInside ? block.Other.At(behind) : scratch, pitch, clock.Constants, places);
    }

    /// <summary>Populations that cannot reach the block from this row have no home, and are given scratch memory.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CollideFused(Cell row)
    {
        var (places, way, count) = (this.places, clock.Constants.Way, 0);
        var u = block.State.At(row);
        for (var q = 0; q < 2; q++)
            places[count++] = (nint)((Feeds(row, 0) ? block.Populations[q].At(row) : equilibriumMemory) - u);
        for (var axis = 1; axis < Dimensions; axis++)
        {
            var (step, feeds) = (way * block.State.Step(axis), Feeds(row, axis));
            (places[count++], places[count++], places[count++], places[count++]) = (-2 * step, -step, step, 2 * step);
            for (var back = 0; back < 2; back++)
            {
                var f = arrived[(2 * axis) + (way > 0 ? back : 1 - back)];
                var (here, along) = feeds ? ((nint)(f.At(row) - u), way * f.Step(axis)) : ((nint)(equilibriumMemory - u), 0);
                (places[count++], places[count++], places[count++]) = (here - along, here, here + along);
            }
        }

        math.Collide(u, scratch, pitch, clock.Constants, places);
        if (Distance(row) == 0)
            Tally.Steepest = Math.Max(Tally.Steepest, Largest(scratch));
    }
}
