using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Lanes;

namespace Vklb.Stepping;

/// <summary>
/// This part makes each face of a solid cell a mirror. The vector loops ignore solids, and it mends the few cells beside them.
/// </summary>
internal sealed unsafe partial class Sweep<T, TSpace>
{
    /// <summary>What a cell receives from a solid neighbour is the mirror image of what it sends there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BounceBack(SolidMap solids, Cell row, in PerAxis<Crossing> crossings)
    {
        foreach (var i in solids.Near(row))
        {
            for (var axis = 0; axis < Dimensions && i >= 0 && i < block.Size.X; axis++)
            {
                var (c, at) = (crossings[axis], i - row.X);
                if (solids.Contains((row with { X = i }).Moved(axis, 1)))
                    Take(c.UpOut + at, axis, mirrored: true, c.DownIn + at, pitch);
                if (solids.Contains((row with { X = i }).Moved(axis, -1)))
                    Take(c.DownOut + at, axis, mirrored: true, c.UpIn + at, pitch);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void KeepSolids(SolidMap solids, Cell row)
    {
        double* u = block.State.At(row with { X = 0 }), next = block.Other.At(row with { X = 0 });
        foreach (var i in solids.Inside(row))
            Take(u + i, 0, mirrored: false, next + i, pitch);
    }

    /// <summary>Repeats the limited collision for each cell whose stencil touches a solid, on the stencil that the mirrors show.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CollideNearSolids(SolidMap solids, Cell row)
    {
        var u = stackalloc double[3 * 5 * p];
        var own = stackalloc double[Moving * p];
        var m = stackalloc double[3 * p];
        var f = stackalloc double[3 * p];
        var result = stackalloc double[p];
        foreach (var i in solids.Near(row))
        {
            var (cell, lines) = (row with { X = i }, default(PerAxis<SensorLine>));
            if (i < -1 || i > block.Size.X)
                continue;
            for (var axis = 0; axis < Dimensions; axis++)
            {
                lines[axis] = new(u + (((5 * axis) + 2) * p), p, own + (2 * axis * p), own + (((2 * axis) + 1) * p));
                for (var offset = -2; offset <= 2; offset++)
                {
                    var (seen, mirrored) = solids.Look(cell, axis, offset);
                    Take(block.State.At(seen), axis, mirrored, lines[axis].U + (offset * p), 1);
                }
            }

            for (var q = 0; q < Moving; q++)
                Take(equilibria[row] + (q * length) + i - row.X, 0, mirrored: false, own + (q * p), 1);
            double smooth, variation;
            for (var v = 0; v < p; v++)
                Limiter<Lanes1>.Sense<TSpace>(lines, v, 1, &smooth, &variation);
            Limiter<Lanes1>.Smoothness(&smooth, &variation, clock.Constants.SensorFloor, 1);
            if (block.Interior.Contains(cell))
                Tally.Steepest = Math.Max(Tally.Steepest, variation);
            for (var q = 0; q < Moving; q++)
            {
                if (!Feeds(row, q / 2))
                    continue;
                for (var offset = -1; offset <= 1; offset++)
                {
                    var (seen, mirrored) = solids.Look(cell, q / 2, q % 2 == 0 ? offset : -offset);
                    var image = mirrored ? q ^ 1 : q;
                    Take(equilibria[seen] + (image * length) + seen.X - row.X, q / 2, mirrored, m + ((offset + 1) * p), 1);
                    Take(arrived[image].At(seen), q / 2, mirrored, f + ((offset + 1) * p), 1);
                }

                Limiter<Lanes1>.Collide(new(m + p, p), new(f + p, p), damping, &smooth, result, p, 1, f);
                block.Populations[q].Write(cell, new(result, p));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Take(double* from, int axis, bool mirrored, double* to, int stride)
    {
        var mirror = law.Mirrors[axis];
        for (var v = 0; v < mirror.Length; v++)
            to[v * stride] = mirrored ? mirror[v] * from[v * pitch] : from[v * pitch];
    }
}
