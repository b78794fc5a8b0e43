using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Lanes;
using static Vklb.CodeGeneration.Contract;

namespace Vklb.Schemes.Limited;

/// <summary>
/// The source, which both the half step and the whole one take implicitly, by iterating the generated step of Newton's
/// method.
/// </summary>
internal sealed unsafe class Source<T>(Bench bench)
    where T : unmanaged, ILanes<T>
{
    private const int MostIterations = 50;

    /// <summary>
    /// Shares of the size of an equation's terms. The half step only steers the flux, and needs less.
    /// </summary>
    private const double Exact = 1e-13, Loose = 1e-6;

    private readonly Tile tile = bench.Tile;
    private readonly int[] driven = bench.Law.Layout.Driven;
    private readonly double* u = bench.Allocate(bench.Law.Variables);
    private readonly double* known = bench.Allocate(bench.Law.Variables);
    private readonly double* weights = bench.Allocate(1);
    private readonly double* unsolved = bench.Allocate(1);

    /// <summary>The x of each cell, from the one before the tile's first.</summary>
    private readonly double* x = bench.Allocate(1) + 1;

    public void Enter()
    {
        for (var i = -1; i <= tile.Width; i++)
            x[i] = Centre(tile.Box.Lower.Moved(0, i)).X;
    }

    /// <summary>Adds the source's part to the change that some centres are about to get.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void HalfStep(Cell first, int cells, double* centres, double* change)
    {
        var (count, (start, length)) = (Rows<T>.Padded(cells), bench.Stride.SourceTime);
        bench.Kernels.Conserved(ref *centres, ref *u, (nuint)count, bench.Stride.Constants);
        for (var at = 0; at < bench.Law.Variables * Pitch; at += Pitch)
            Rows<T>.Offset(u + at, 1, change + at, bench.Zeros, u + at, count);
        Reflect(first, cells, u);
        foreach (var v in driven)
            Rows<T>.Copy(u + (v * Pitch), known + (v * Pitch), count);
        new Span<double>(weights, cells).Fill(length / 2);
        Solve(first, cells, start + (length / 2), Loose);
        Reflect(first, cells, u);
        Reflect(first, cells, known);
        foreach (var v in driven)
            Rows<T>.Offset(change + (v * Pitch), 1, u + (v * Pitch), known + (v * Pitch), change + (v * Pitch), count);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void WholeStep(Cell row, double* old, double* next)
    {
        var (count, stride, (start, length)) = (Rows<T>.Padded(tile.Width), tile.Block.Pitch, bench.Stride.SourceTime);
        var position = Centre(row);
        bench.Kernels.ExplicitSource(
            ref *u, ref *known, ref *weights, ref *x, position.Y, position.Z,
            start, length, ref *old, ref *next, (nuint)stride, (nuint)count,
            bench.Stride.Constants);
        Solve(row, tile.Width, start + length, Exact);
        foreach (var v in driven)
            Rows<T>.Copy(u + (v * Pitch), next + (v * stride), count);
    }

    /// <summary>A cell of the halo is where the cell that it stands for is.</summary>
    private Vec Centre(Cell cell) => bench.Run.Grid.Center(bench.Run.Domain.Image(tile.Block.Cells.Lower + cell));

    /// <summary>Solves U − weight·S(U) = known. A cell where that fails gets NaN, and so is rejected.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Solve(Cell first, int cells, double time, double tolerance)
    {
        var (from, to, position) = (0, Rows<T>.Padded(cells), Centre(first));
        var xs = x + first.X - tile.Box.Lower.X;

        // What pads the row is marked as failed already, so that nothing waits for it.
        new Span<double>(u + (driven[0] * Pitch) + cells, to - cells).Fill(double.NaN);
        for (var iteration = 0; from < to; iteration++)
        {
            var wanted = iteration == 0 ? 0 : iteration < MostIterations ? tolerance : Loose;
            bench.Kernels.RelaxSource(
                ref *(u + from), ref *(known + from), ref *(weights + from),
                ref *(xs + from), position.Y, position.Z, time, wanted,
                ref *(unsolved + from), (nuint)(to - from), bench.Stride.Constants);
            for (var i = from; iteration == MostIterations && i < to; i++)
                (u[(driven[0] * Pitch) + i], unsolved[i]) =
                    (unsolved[i] == 0 ? u[(driven[0] * Pitch) + i] : double.NaN, 0);
            var marks = new ReadOnlySpan<long>(unsolved + from, to - from);
            (from, to) = marks.IndexOfAnyExcept(0) is >= 0 and var lowest
                ? ((from + lowest) & -T.Count, Rows<T>.Padded(from + marks.LastIndexOfAnyExcept(0) + 1))
                : (0, 0);
        }
    }

    /// <summary>
    /// A cell beyond a wall must move as the mirror image of the one inside, whichever way the source points.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Reflect(Cell first, int cells, double* values)
    {
        foreach (var side in tile.Block.Sides)
        {
            if (side is not { Mirror.Length: > 0 })
                continue;
            var beyond = side.Last + side.Outwards - first[side.Axis];
            var (start, count) = side.Axis == 0 ? (beyond, (uint)beyond < cells ? 1 : 0) : (0, beyond == 0 ? cells : 0);
            new Field(values + start, side.Mirror.Length, Pitch, 0).Scale(side.Mirror, new(count, 1, 1));
        }
    }
}
