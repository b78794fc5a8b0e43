using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.CodeGeneration;
using Vklb.Lanes;
using static Vklb.CodeGeneration.Contract;

namespace Vklb.Schemes.Limited;

/// <summary>The waves' part of a pass: from a row of W to the flows over its cells' lower faces, and from those to the new U.</summary>
internal sealed unsafe class Transport<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Bench bench;
    private readonly Tile tile;
    private readonly FaceRuns runs;
    private readonly SolidFaces<T> solids;
    private readonly Ring[] faces, flows;
    private readonly AlignedStack[] stacks = [new(), new(), new()];
    private readonly LimitedConstants constants;
    private readonly int p, dimensions;

    /// <summary>A run for each axis.</summary>
    private readonly double* roughness;

    /// <summary>For faces that fall back: the rows below and above them, and their flows.</summary>
    private readonly double* plainBelow, plainAbove, plainFlows;

    private FallenFaces? fallen;

    /// <summary>The positions of a working row that are computed, and those of the tile's own cells; in whole vectors.</summary>
    private int count, width;

    public Transport(Bench bench)
    {
        this.bench = bench;
        tile = bench.Tile;
        runs = bench.Runs;
        p = bench.Law.Variables;
        dimensions = bench.Law.Dimensions;
        solids = new(bench);
        constants = bench.Run.Method.Equilibrium == Equilibrium.Monotone ? bench.Stride.Cautious : bench.Stride.Constants;
        faces = [.. Enumerable.Range(0, dimensions).Select(_ => new Ring(runs.Faces, Bench.Depth(bench.Run, 1), bench.Run.Arena))];
        flows = [.. Enumerable.Range(0, dimensions).Select(_ => new Ring(runs.Flows, Bench.Depth(bench.Run, 1), bench.Run.Arena))];
        roughness = bench.Allocate(dimensions);
        plainBelow = bench.Allocate(runs.Faces);
        plainAbove = bench.Allocate(runs.Faces);
        plainFlows = bench.Allocate(runs.Flows);
    }

    public void Enter(int updateLag, FallenFaces? fallenFaces)
    {
        fallen = fallenFaces;
        count = Rows<T>.Padded(tile.Width + (2 * tile.Lead));
        width = Rows<T>.Padded(tile.Width);
        foreach (var axis in tile.Pass.Axes)
        {
            faces[axis].Depth = tile.Steps[axis] + 1;
            flows[axis].Depth = updateLag + 1;
        }
    }

    /// <summary>Reconstructs a row along each axis, and carries its faces and centres half a step on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Drift(int n, Cell row, in Upcoming upcoming)
    {
        var (kernels, cells, rim) = (bench.Kernels, bench.Cells, tile.Pass.Rim.X);
        double* here = cells[n], before = here, centres = bench.Centres[n];
        foreach (var axis in tile.Pass.Axes)
        {
            var step = tile.Steps[axis];
            var stencil = axis == 0 ? Stencil.Around(here, 1) : new(cells[n - (2 * step)], cells[n - step], here, cells[n + step], cells[n + (2 * step)]);
            double* face = faces[axis][n], rough = roughness + (axis * Pitch);
            kernels.Roughness(axis, ref *stencil.Behind, ref *here, ref *stencil.Ahead, ref *rough, ref *face, (nuint)count, constants);
            var isCalm = Rows<T>.Largest(rough + tile.Lead - rim, tile.Width + (2 * rim)) == 0;
            Reconstruction<T>.Run(stencil, isCalm ? null : rough, face, p, count, upcoming);
            if (tile.Block.Solids is { } map)
                solids.Reconstruct(map, n, row, axis, rough, face);
            kernels.Drift(axis, ref *here, ref *face, ref *before, ref *centres, (nuint)count, constants);
            before = centres;
        }
    }

    /// <summary>Settles the states at a row's faces, and works out what crosses the lower ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Cross(int n, Cell row)
    {
        var (alongY, alongZ) = (tile.Outside(row, 1), tile.Outside(row, 2));
        foreach (var axis in tile.Pass.Axes)
        {
            if ((axis != 1 && alongY > 0) || (axis != 2 && alongZ > 0))
                continue;
            var above = faces[axis][n];
            bench.Kernels.FaceStates(ref *bench.Cells[n], ref *bench.Centres[n], ref *above, (nuint)count, constants);
            if (dimensions > 1 && bench.Law.Free.Length > 1)
                MarkRoughness(row, axis, above + runs.Across, alongY + alongZ == 0);
            if (row[axis] < tile.Box.Lower[axis])
                continue;
            var below = axis == 0 ? above : faces[axis][n - tile.Steps[axis]];
            Flow(row, axis, below, above, flows[axis][n], constants);
            if (fallen?.Along(axis, row) is { } lowered)
                FallBack(n, row, axis, lowered);
        }
    }

    /// <summary>Takes each cell's net outflow off its U. In round geometry the flows along x count by their faces' areas.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(int n, double* old, double* next, RoundCells<T>? round)
    {
        var (stride, entering) = (tile.Block.Pitch, (runs.Flows - p) * Pitch);
        foreach (var axis in tile.Pass.Axes)
        {
            double* lower = flows[axis][n] + entering, upper = axis == 0 ? flows[0][n] + 1 : flows[axis][n + tile.Steps[axis]];
            for (var v = 0; v < p; v++, lower += Pitch, upper += Pitch)
            {
                if (axis == 0 && round is not null)
                    round.Exchange(0, old + (v * stride), -constants.Courant[0], lower, upper, round.Hoop + (v * Pitch), next + (v * stride), width);
                else
                    Rows<T>.Offset(old + (v * stride), -constants.Courant[axis], upper, lower, next + (v * stride), width);
            }

            old = next;
        }
    }

    /// <summary>
    /// Gives the faces the largest roughness along the other axes. A split pass has that from the earlier passes, with the state,
    /// and leaves its own there.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MarkRoughness(Cell row, int axis, double* across, bool isInside)
    {
        var (block, isSplit) = (tile.Block, tile.Pass.Axes.Length == 1);
        var known = isSplit ? block.State.At(row) + (p * block.Pitch) - tile.Lead : roughness;
        var stride = isSplit ? block.Pitch : Pitch;
        Rows<T>.Max(known + ((axis + 1) % dimensions * stride), known + ((axis + dimensions - 1) % dimensions * stride), across, count);
        for (var each = 0; isSplit && isInside && each < dimensions; each++)
        {
            var mark = each == axis ? roughness + (axis * Pitch) : known + (each * stride);
            Rows<T>.Copy(mark + tile.Lead, block.Other.At(row) + ((p + each) * stride), width);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flow(Cell row, int axis, double* below, double* above, double* result, LimitedConstants k)
    {
        below += tile.Lead - (axis == 0 ? 1 : 0);
        above += tile.Lead;
        var length = axis == 0 ? Rows<T>.Padded(tile.Width + 1) : width;
        if (tile.Block.Solids is { } map)
            solids.Reflect(map, row, axis, below, above);
        stacks[axis].Call(new FlowsCall(bench.Kernels, axis, below, above, result, (nuint)length, k), length);
    }

    /// <summary>Replaces the flows over some faces by Rusanov's, from the cells' own states.</summary>
    private void FallBack(int n, Cell row, int axis, List<int> lowered)
    {
        var behind = n - tile.Steps[axis];
        Flatten(bench.Cells[behind], faces[axis][behind], plainBelow);
        Flatten(bench.Cells[n], faces[axis][n], plainAbove);
        Flow(row, axis, plainBelow, plainAbove, plainFlows, bench.Stride.Cautious);
        var result = flows[axis][n];
        foreach (var x in lowered)
        {
            for (var at = x - row.X; x >= row.X && x <= row.X + tile.Width && at < runs.Flows * Pitch; at += Pitch)
                result[at] = plainFlows[at];
        }
    }

    private void Flatten(double* cells, double* face, double* plain)
    {
        for (var at = 0; at < runs.Upper; at += Pitch)
        {
            Rows<T>.Copy(cells + at, plain + at, count);
            Rows<T>.Copy(cells + at, plain + runs.Upper + at, count);
            if (bench.Law.Description.HasProduct)
                Rows<T>.Copy(cells + at, plain + runs.Centre + at, count);
        }

        Rows<T>.Copy(face + runs.Turns, plain + runs.Turns, count);
    }

    private readonly struct FlowsCall(LimitedKernels kernels, int axis, double* below, double* above, double* flows, nuint count, LimitedConstants k)
        : IKernelCall
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Invoke() => kernels.Flows(axis, ref *below, ref *above, ref *flows, count, k);
    }
}
