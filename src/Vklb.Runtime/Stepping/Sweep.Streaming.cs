using System.Runtime.CompilerServices;
using Vklb.Blocks;

namespace Vklb.Stepping;

/// <summary>This part streams a row's populations into its new U, and lets waves leave through outflows.</summary>
internal sealed unsafe partial class Sweep<T, TSpace>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stream(Cell row)
    {
        var crossings = default(PerAxis<Crossing>);
        for (var axis = 0; axis < Dimensions; axis++)
        {
            var up = stored
                ? new(block.Populations[2 * axis].At(row), block.Populations[2 * axis].Step(axis))
                : equilibria.Along(axis, row) + (2 * axis * length);
            var down = stored ? new(block.Populations[(2 * axis) + 1].At(row), block.Populations[2 * axis].Step(axis)) : up + length;
            crossings[axis] = new(up.Below, up.Here, down.Above, down.Here);
        }

        if (block.Solids is not null)
            BounceBack(block.Solids, row, crossings);
        double* u = block.State.At(row), next = block.Other.At(row);
        places[0] = (nint)(survey - u);
        for (var axis = 0; axis < Dimensions; axis++)
        {
            var (c, at) = (crossings[axis], 1 + (4 * axis));
            (places[at], places[at + 1]) = ((nint)(c.UpIn - u), (nint)(c.UpOut - u));
            (places[at + 2], places[at + 3]) = ((nint)(c.DownIn - u), (nint)(c.DownOut - u));
        }

        math.Stream(u, next, pitch, clock.Constants, places);
        for (var side = 0; hasOpenSide && side < Moving; side++)
        {
            if (block.Sides[side] is { Kind: BoundaryKind.Outflow } open && (open.Axis == 0 || row[open.Axis] == open.Last))
            {
                Outflow.Apply(block, open, row, crossings[open.Axis], next);
                var (start, count) = open.Axis == 0 ? ((open.Last - row.X) / T.Count * T.Count, T.Count) : (0, pitch);
                math.SurveySome(next + start, survey + start, pitch, count, clock.Constants);
            }
        }
    }
}
