using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Lanes;
using Vklb.Stepping;
using static Vklb.CodeGeneration.Contract;

namespace Vklb.Schemes.Limited;

/// <summary>
/// The divergence of the diffusive flux, with a compact difference through each face and averaged ones along it.
/// </summary>
internal sealed unsafe class Diffusion<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// A face reads the cell below it and the one above, each with its two neighbours along each of two other axes.
    /// </summary>
    private const int PerSide = 5, Points = 2 * PerSide;

    private readonly Bench bench;
    private readonly Tile tile;
    private readonly RoundCells<T>? round;
    private readonly Tally tally;
    private readonly int p, runs, dimensions;

    /// <summary>The first run of each potential that is a vector.</summary>
    private readonly int[] vectors;

    private readonly double* faces, lowerFlows, upperFlows, hoop;

    /// <summary>
    /// The faces beside solids are gathered side by side: the cells that they read, their curvature and their flows.
    /// </summary>
    private readonly double* gathered, gatheredCurvature, gatheredFlows;
    private readonly int[] positions = new int[Pitch];

    public Diffusion(Bench bench, RoundCells<T>? round, Tally tally)
    {
        this.bench = bench;
        this.round = round;
        this.tally = tally;
        tile = bench.Tile;
        p = bench.Law.Variables;
        runs = FaceRuns.OfCell(bench.Law);
        dimensions = bench.Law.Dimensions;
        var potentials = Laws.Component.Of(bench.Law.Description.Gradients, (_, _) => 3);
        vectors = [.. Enumerable.Range(0, potentials.Length).Where(q => potentials[q].Axis == 0)];
        faces = bench.Allocate(p + (3 * potentials.Length));
        lowerFlows = bench.Allocate(FlowRuns);
        upperFlows = bench.Allocate(FlowRuns);
        gatheredFlows = bench.Allocate(FlowRuns);
        hoop = bench.Allocate(1);
        gathered = bench.Allocate(Points * runs);
        gatheredCurvature = bench.Allocate(1);
    }

    /// <summary>D, the diffusivity, and the hoop term.</summary>
    private int FlowRuns => (2 * p) + 1;

    /// <summary>Adds what diffusion along the pass's axes does to some cells along x, in a share of the step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(Ring states, int n, Cell first, int cells, double share, double* target, int stride)
    {
        var (count, from) = (Rows<T>.Padded(cells), first.X - tile.Box.Lower.X);
        foreach (var axis in tile.Pass.Axes)
        {
            Flows(states, n, first, cells + (axis == 0 ? 1 : 0), axis, lowerFlows);
            if (axis > 0)
                Flows(states, n + tile.Steps[axis], first.Moved(axis, 1), cells, axis, upperFlows);
            var upper = axis == 0 ? lowerFlows + 1 : upperFlows;
            if (states == bench.Cells && tile.Holds(first))
                tally.Diffusivity =
                    Math.Max(tally.Diffusivity, Math.Max(Diffusivity(lowerFlows - from), Diffusivity(upper - from)));

            var factor = share * bench.Stride.Constants.Courant[axis];
            foreach (var v in bench.Law.Free)
            {
                double* u = target + (v * stride), below = lowerFlows + (v * Pitch), above = upper + (v * Pitch);
                if (axis > 0 || round is null)
                {
                    Rows<T>.Offset(u, factor, above, below, u, count);
                    continue;
                }

                var inner = below + ((p + 1) * Pitch);
                Rows<T>.Offset(inner, 1, round.UpperShare + from, inner + 1, inner, hoop, count);
                round.Exchange(from, u, factor, below, above, hoop, u, count);
            }
        }
    }

    private double Diffusivity(double* flows) => Rows<T>.Largest(flows + (p * Pitch), tile.Width);

    /// <summary>The flows over the lower faces of some cells along x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Flows(Ring states, int n, Cell first, int cells, int axis, double* flows)
    {
        var points = stackalloc double*[Points];
        for (var point = 0; point < Points; point++)
        {
            var (along, by) = Neighbour(axis, point);
            points[point] = At(states, n, first, first.Moved(axis, point < PerSide ? -1 : 0).Moved(along, by));
        }

        var curvature = round is null
            ? null
            : (axis == 0 ? round.FaceCurvature : round.CellCurvature) + first.X - tile.Box.Lower.X;
        Evaluate(points, curvature, axis, flows, Rows<T>.Padded(cells));
        if (tile.Block.Solids is { } solids)
            MendNearSolids(solids, states, n, first, cells, axis, curvature, flows);
        Rows<T>.KeepFinite(flows + (p * Pitch), Rows<T>.Padded(cells));
    }

    /// <summary>
    /// Where a point lies from its own side's cell. Along an axis that the grid lacks, it is that cell.
    /// </summary>
    private (int Axis, int By) Neighbour(int normal, int point)
    {
        var (index, along) = (point % PerSide, (normal + ((point % PerSide) + 1) / 2) % 3);
        return (along, index == 0 || along >= dimensions ? 0 : index % 2 == 1 ? -1 : 1);
    }

    /// <summary>A cell in a ring, found from a row's number and any cell of that row.</summary>
    private double* At(Ring states, int n, Cell row, Cell cell) =>
        states[n + ((cell.Y - row.Y) * tile.Steps.Y) + ((cell.Z - row.Z) * tile.Steps.Z)] + tile.Lead + cell.X
            - tile.Box.Lower.X;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Evaluate(double** points, double* curvature, int axis, double* flows, int count)
    {
        double* below = points[0], above = points[PerSide];
        var grid = bench.Run.Grid;
        for (var at = 0; at < p * Pitch; at += Pitch)
            Rows<T>.Offset(below + at, 0.5, above + at, below + at, faces + at, count);
        for (var q = 0; q < runs - p; q++)
        {
            var at = (p + q) * Pitch;
            Rows<T>.Offset(bench.Zeros, 1 / grid.SpacingAlong(axis), above + at, below + at, Slope(q, axis), count);
            for (var point = 1; point < PerSide; point += 2)
            {
                if (Neighbour(axis, point) is not (var along, not 0))
                    continue;
                var factor = 0.25 / grid.SpacingAlong(along);
                Rows<T>.Offset(bench.Zeros, factor, points[point + 1] + at, points[point] + at, Slope(q, along), count);
                Rows<T>.Offset(Slope(q, along), factor, points[PerSide + point + 1] + at,
                    points[PerSide + point] + at, Slope(q, along), count);
            }
        }

        // Along an angle a vector turns: the angular part gains q_r/r, and the radial part loses q_angle/r.
        for (var angle = 2; angle > 2 - grid.Angles; angle--)
        {
            foreach (var q in vectors)
            {
                Turn(below + ((p + q) * Pitch), above + ((p + q) * Pitch),
                    1, curvature, Slope(q + angle, angle), count);
                Turn(below + ((p + q + angle) * Pitch), above + ((p + q + angle) * Pitch),
                    -1, curvature, Slope(q, angle), count);
            }
        }

        bench.Kernels.Diffusion(axis, ref *faces, ref *flows, (nuint)count, bench.Stride.Constants);
    }

    private double* Slope(int potential, int along) => faces + ((p + (3 * potential) + along) * Pitch);

    private void Turn(double* below, double* above, double sign, double* curvature, double* slope, int count)
    {
        Rows<T>.Offset(below, 0.5, above, below, slope, count);
        Rows<T>.Offset(bench.Zeros, sign, curvature, slope, bench.Zeros, slope, count);
    }

    /// <summary>Works out again each face whose cells touch a solid, on the cells that the mirrors show.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MendNearSolids(SolidMap solids, Ring states, int n,
        Cell first, int cells, int axis, double* curvature, double* flows)
    {
        foreach (var run in solids.Inside(first))
        {
            for (var i = Math.Max(run.First - first.X, 0); i < Math.Min(run.First + run.Count - first.X, cells); i++)
                flows[(p * Pitch) + i] = 0;
        }

        var (count, behind) = (0, first.Moved(axis, -1));
        Span<bool> isTaken = stackalloc bool[Pitch];
        foreach (var row in (ReadOnlySpan<Cell>)[first, behind])
        {
            foreach (var x in solids.Near(row))
            {
                if (x - row.X is var i && (uint)i < cells && !isTaken[i])
                    (isTaken[i], positions[count++]) = (true, i);
            }
        }

        if (count == 0)
            return;
        var points = stackalloc double*[Points];
        for (var point = 0; point < Points; point++)
            points[point] = gathered + (point * runs * Pitch);
        for (var k = 0; k < count; k++)
        {
            Gather(solids, states, n, first.Moved(0, positions[k]), axis, k);
            gatheredCurvature[k] = curvature is null ? 0 : curvature[positions[k]];
        }

        Evaluate(points, gatheredCurvature, axis, gatheredFlows, Rows<T>.Padded(count));
        for (var k = 0; k < count; k++)
            bench.Mirrors.Copy(gatheredFlows + k, flows + positions[k], FlowRuns, axis, isMirrored: false);
    }

    /// <summary>A solid side of the face shows the image of the other side.</summary>
    private void Gather(SolidMap solids, Ring states, int n, Cell above, int axis, int column)
    {
        var below = above.Moved(axis, -1);
        for (var point = 0; point < Points; point++)
        {
            var (own, opposite) = point < PerSide ? (below, above) : (above, below);
            var (along, by) = Neighbour(axis, point);
            var (seen, isMirrored) = solids.Look(solids.Contains(own) ? opposite : own, along, by);
            var slot = gathered + (point * runs * Pitch) + column;
            bench.Mirrors.Copy(At(states, n, above, seen), slot, runs, along % dimensions, isMirrored);
            if (solids.Contains(own))
                bench.Mirrors.Copy(slot, slot, runs, axis, isMirrored: true);
        }
    }
}
