using System.Runtime.CompilerServices;
using Vklb.Blocks;

namespace Vklb.Stepping;

/// <summary>This part makes the equilibria of a row, and collides it.</summary>
internal sealed unsafe partial class Sweep<T, TSpace>
{
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Equilibrate(Cell row)
    {
        double* u = block.State.At(row), m = equilibria[row];
        var rebases = stored && (Start != Start.Streamed || constantsChanged);
        if (route == Route.Staged || rebases)
            math.Equilibria(method.Equilibrium, u, m, pitch, clock.Constants);
        if (rebases)
            Rebase(row, u, m);
        for (var side = 0; stored && hasOpenSide && side < Moving; side++)
        {
            if (block.Sides[side] is { Kind: BoundaryKind.Inflow or BoundaryKind.Outflow } open && Feeds(row, open.Axis))
                ClearExcess(open, row, m);
        }
    }

    /// <summary>
    /// Makes M − f the excess that the collision should see. Where Λ has changed, that is the one under the constants which
    /// streamed f: with the new ones, a uniform region would get a false excess.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rebase(Cell row, double* u, double* m)
    {
        if (Start != Start.Equilibrium)
            math.Equilibria(method.Equilibrium, Start == Start.Rehearsal
                ? block.Other.At(row)
                : u, scratch, pitch, Start == Start.Rehearsal ? clock.Constants : clock.Before);
        for (var q = 0; q < Moving; q++)
        {
            var f = arrived[q].At(row);
            if (Feeds(row, q / 2) && Start == Start.Equilibrium)
                Unsafe.CopyBlock(f, m + (q * length), (uint)length * sizeof(double));
            else if (Feeds(row, q / 2))
                Rows<T>.Offset(m + (q * length), Start == Start.Rehearsal ? 0.5 : 1, f, scratch + (q * length), f, length);
        }
    }

    /// <summary>Populations along the normal are at equilibrium beyond an open side, and in the last cell of an outflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ClearExcess(BlockSide side, Cell row, double* m)
    {
        var first = side.Last + (side.Kind == BoundaryKind.Inflow ? side.Outwards : 0);
        if (side.Axis > 0 && (row[side.Axis] - first) * side.Outwards < 0)
            return;
        if (route == Route.Fused)
        {
            // Along x the cells lie within two of the widest vectors from the row's end.
            var count = side.Axis > 0 ? pitch : Math.Min(pitch, 2 * Block.WidestVector);
            var start = side.Outwards > 0 ? pitch - count : 0;
            math.Central(block.State.At(row) + start, m + start, pitch, count, clock.Constants);
        }

        for (var q = 2 * side.Axis; q < (2 * side.Axis) + 2; q++)
        {
            double* f = arrived[q].At(row), equilibrium = m + (q * length);
            if (side.Axis > 0)
                Unsafe.CopyBlock(f, equilibrium, (uint)length * sizeof(double));
            for (var i = first - row.X; side.Axis == 0 && i > 0 && i < block.Extended.Size.X - 1; i += side.Outwards)
            {
                for (var at = i; at < length; at += pitch)
                    f[at] = equilibrium[at];
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collide(Cell row)
    {
        if (route == Route.Fused)
        {
            CollideFused(row);
            return;
        }

        if (limited)
            Sense(row);
        for (var axis = 0; axis < Dimensions; axis++)
        {
            var m = equilibria.Along(axis, row) + (2 * axis * length);
            for (var q = 2 * axis; q < (2 * axis) + 2 && Feeds(row, axis); q++, m += length)
            {
                var f = new Line(arrived[q].At(row), arrived[q].Step(axis));
                var result = block.Populations[q].At(row);
                if (limited)
                    Limiter<T>.Collide(q % 2 == 0
                        ? m
                        : m.Reversed, q % 2 == 0 ? f : f.Reversed, damping, smoothness, result, length, pitch, f.Here + lookahead);
                else
                    Rows<T>.Offset(m.Here, method.Scheme.Omega.GetValueOrDefault() - 1, m.Here, f.Here, result, length);
            }
        }

        if (limited && block.Solids is { } solids)
            CollideNearSolids(solids, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sense(Cell row)
    {
        double* u = block.State.At(row), m = equilibria[row];
        var lines = default(PerAxis<SensorLine>);
        for (var axis = 0; axis < Dimensions; axis++, m += 2 * length)
            lines[axis] = new(u, block.State.Step(axis), m, m + length);
        for (var start = 0; start < length; start += pitch)
            Limiter<T>.Sense<TSpace>(lines, start, pitch, smoothness, scratch);
        Limiter<T>.Smoothness(smoothness, scratch, clock.Constants.SensorFloor, pitch);
        if (Distance(row) > 0)
            return;
        EraseSolids(row, scratch, alsoNear: true);
        Tally.Steepest = Math.Max(Tally.Steepest, Largest(scratch));
    }
}
