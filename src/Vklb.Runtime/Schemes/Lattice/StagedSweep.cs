using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Boundaries;
using Vklb.CodeGeneration;
using Vklb.Lanes;
using Vklb.Stepping;

namespace Vklb.Schemes.Lattice;

/// <summary>
/// A step at any ω. Three stages follow each other along the block's last axis, a row or plane apart: equilibria into a
/// ring, the collision from the ring, and streaming with the survey of the new state.
/// </summary>
internal sealed unsafe class StagedSweep<T> : Sweep<T>
    where T : unmanaged, ILanes<T>
{
    private readonly int moving;
    private readonly double omega;
    private readonly double[][] mirrors;
    private readonly StreamRows rows;
    private readonly double* ringMemory, scratch, copies;
    private readonly Field[] copied = new Field[2];

    private Ring equilibria;

    /// <summary>
    /// The populations that the last step streamed, and those that this one sends. There are none at ω = 1.
    /// </summary>
    private Field[] arrived = [], sent = [];

    /// <summary>The numbers in a row.</summary>
    private int length;

    private bool constantsChanged;

    public StagedSweep(Workspace run, Pace pace, Surveyor surveyor)
        : base(run, pace, surveyor, direct: null)
    {
        moving = 2 * run.Law.Dimensions;
        omega = run.Method.Scheme.Omega!.Value;
        mirrors = [.. Enumerable.Range(0, run.Law.Dimensions).Select(axis => run.Law.Mirror(BoundaryKind.Wall, axis))];
        rows = new() { BypassesCache = BypassesCache, Surveyed = Survey };
        ringMemory = run.Arena.Allocate(run.Domain.Blocks.Max(each => Ring.Length(each, moving * run.Law.Variables)));
        scratch = run.Arena.Allocate(moving * LongestRow);
        copies = run.Arena.Allocate(2 * LongestRow);
    }

    protected override void Enter(Block block, Populations populations)
    {
        length = Run.Law.Variables * block.Pitch;
        equilibria = new(ringMemory, block, moving * Run.Law.Variables);
        constantsChanged = !Pace.Constants.SameAs(Pace.Before);
        arrived = populations.Slide();
        sent = populations.Sent;
        if (arrived.Length != 2)
            return;

        // A block in 1D is one row, which has nowhere to slide to.
        for (var q = 0; q < 2; q++)
        {
            Unsafe.CopyBlock(copies + (q * length), arrived[q].At(block.Extended.Lower), (uint)length * sizeof(double));
            copied[q] = new(copies + (q * length) + block.Halo.X, Run.Law.Variables, block.Pitch, 0);
        }

        arrived = copied;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected override void Visit(Block block, Cell row, Cell lag)
    {
        if (Distance(block, row) <= 1)
            Math.Equilibria(Run.Method.Equilibrium, block.State.At(row), equilibria[row], block.Pitch, Pace.Constants);
        if (sent.Length > 0 && Distance(block, row) <= 1)
            SettleExcess(block, row);
        if (sent.Length > 0 && Distance(block, row -= lag) <= 1)
            Collide(block, row);
        if (Distance(block, row -= lag) > 0)
            return;
        Stream(block, row);
        Finish(block, row);
    }

    /// <summary>Whether populations that move along an axis can reach the block from a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Feeds(Block block, Cell row, int axis) => Outside(block, row, axis) == Distance(block, row);

    /// <summary>
    /// Makes M − f the excess that the collision should see. The first step has none. Where Λ has changed, it is the
    /// one under the constants which streamed f: with the new ones, a uniform region would get a false excess.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SettleExcess(Block block, Cell row)
    {
        var isFirst = Run.Clock.Taken == 0;
        var m = equilibria[row];
        if (constantsChanged && !isFirst)
            Math.Equilibria(Run.Method.Equilibrium, block.State.At(row), scratch, block.Pitch, Pace.Before);
        for (var q = 0; q < moving && (constantsChanged || isFirst); q++)
        {
            var f = arrived[q].At(row);
            if (Feeds(block, row, q / 2) && isFirst)
                Unsafe.CopyBlock(f, m + (q * length), (uint)length * sizeof(double));
            else if (Feeds(block, row, q / 2))
                Rows<T>.Offset(m + (q * length), 1, f, scratch + (q * length), f, length);
        }

        foreach (var side in block.Sides)
        {
            if (side is { Kind: BoundaryKind.Inflow or BoundaryKind.Outflow } && Feeds(block, row, side.Axis))
                ClearExcess(block, side, row, m);
        }
    }

    /// <summary>
    /// Populations along the normal are at equilibrium beyond an open side, and in the last cell of an outflow.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ClearExcess(Block block, BlockSide side, Cell row, double* m)
    {
        var first = side.Last + (side.Kind == BoundaryKind.Inflow ? side.Outwards : 0);
        if (side.Axis > 0 && (row[side.Axis] - first) * side.Outwards < 0)
            return;
        for (var q = 2 * side.Axis; q < (2 * side.Axis) + 2; q++)
        {
            double* f = arrived[q].At(row), equilibrium = m + (q * length);
            if (side.Axis > 0)
                Unsafe.CopyBlock(f, equilibrium, (uint)length * sizeof(double));
            for (var i = first - row.X; side.Axis == 0 && i > 0 && i < block.Extended.Size.X - 1; i += side.Outwards)
            {
                for (var at = i; at < length; at += block.Pitch)
                    f[at] = equilibrium[at];
            }
        }
    }

    /// <summary>f* = M + (ω − 1)(M − f).</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collide(Block block, Cell row)
    {
        var m = equilibria[row];
        for (var q = 0; q < moving; q++, m += length)
        {
            if (Feeds(block, row, q / 2))
                Rows<T>.Offset(m, omega - 1, m, arrived[q].At(row), sent[q].At(row), length);
        }
    }

    /// <summary>Streams a row's populations into its new U, and lets waves leave through outflows.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stream(Block block, Cell row)
    {
        for (var axis = 0; 2 * axis < moving; axis++)
        {
            Line up = Sending(row, 2 * axis), down = Sending(row, (2 * axis) + 1);
            rows.Crossings[axis] = new(up.Below, up.Here, down.Above, down.Here);
        }

        if (block.Solids is { } solids)
            BounceBack(block, solids, row);
        var next = block.Other.At(row);
        Math.Stream(block.State.At(row), next, block.Pitch, rows, Pace.Constants);
        foreach (var side in block.Sides)
        {
            if (side is { Kind: BoundaryKind.Outflow } && (side.Axis == 0 || row[side.Axis] == side.Last))
            {
                Outflow.Apply(block, side, row, rows.Crossings[side.Axis], next);
                var (start, count) = side.Axis == 0
                    ? ((side.Last - row.X) / T.Count * T.Count, T.Count)
                    : (0, block.Pitch);
                Math.SurveySome(next + start, Survey + start, block.Pitch, count, Pace.Constants);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Line Sending(Cell row, int q) =>
        sent.Length > 0 ? new(sent[q].At(row), sent[q].Step(q / 2)) : equilibria.Along(q / 2, row) + (q * length);

    /// <summary>What a cell receives from a solid neighbour is the mirror image of what it sends there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void BounceBack(Block block, SolidMap solids, Cell row)
    {
        foreach (var i in solids.Near(row))
        {
            for (var axis = 0; 2 * axis < moving && i >= 0 && i < block.Size.X; axis++)
            {
                var (crossing, cell, at) = (rows.Crossings[axis], row with { X = i }, i - row.X);
                if (solids.Contains(cell.Moved(axis, 1)))
                    Reflect(crossing.UpOut + at, crossing.DownIn + at, mirrors[axis], block.Pitch);
                if (solids.Contains(cell.Moved(axis, -1)))
                    Reflect(crossing.DownOut + at, crossing.UpIn + at, mirrors[axis], block.Pitch);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Reflect(double* from, double* to, double[] mirror, int pitch)
    {
        for (var v = 0; v < mirror.Length; v++)
            to[v * pitch] = mirror[v] * from[v * pitch];
    }
}
