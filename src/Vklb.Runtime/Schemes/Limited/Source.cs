using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Lanes;
using static Vklb.CodeGeneration.Contract;

namespace Vklb.Schemes.Limited;

/// <summary>
/// The source, however stiff. The half step takes it implicitly. The whole step solves U = U* + (1 − θ)Δt S(old) + θΔt S(U),
/// where U* has the other terms. θ is ½ for a slow source, which is second order, and tends to 1 as its decay grows stiff.
/// </summary>
internal sealed unsafe class Source<T>(Bench bench)
    where T : unmanaged, ILanes<T>
{
    private const int MostIterations = 50;

    /// <summary>Shares of the size of an equation's terms. The half step only steers the flux, and needs less.</summary>
    private const double Exact = 1e-13, Loose = 1e-6;

    private readonly Tile tile = bench.Tile;
    private readonly int[] driven = bench.Law.Layout.Driven;
    private readonly Newton<T> newton = new(bench.Law.Layout.Driven, bench.Run.Arena);
    private readonly double* u = bench.Allocate(bench.Law.Variables), known = bench.Allocate(bench.Law.Variables), weights = bench.Allocate(1);
    private readonly double* rates = bench.Allocate(bench.Law.Layout.Driven.Length * (bench.Law.Layout.Driven.Length + 1));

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
        for (var v = 0; v < bench.Law.Variables; v++)
            Rows<T>.Copy(old + (v * stride), u + (v * Pitch), count);
        var position = Centre(row);
        bench.Kernels.Source(ref *u, ref *x, position.Y, position.Z, start, ref *rates, (nuint)count, bench.Stride.Constants);
        for (var v = 0; v < bench.Law.Variables; v++)
            Rows<T>.Copy(next + (v * stride), u + (v * Pitch), count);
        TakeExplicitPart(length, count);
        Solve(row, tile.Width, start + length, Exact);
        foreach (var v in driven)
            Rows<T>.Copy(u + (v * Pitch), next + (v * stride), count);
    }

    /// <summary>A cell of the halo is where the cell that it stands for is.</summary>
    private Vec Centre(Cell cell) => bench.Run.Grid.Center(bench.Run.Domain.Image(tile.Block.Cells.Lower + cell));

    /// <summary>
    /// With z = −Δt tr(∂S/∂U), 1 − θ is 1/(2 + z/3 + z²/18 + z⁴/8). That follows a linear decay closely while it is slow, and takes
    /// the explicit part away as it grows stiff, or it would remove what the waves have already carried off.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void TakeExplicitPart(double length, int count)
    {
        var m = driven.Length;
        for (var i = 0; i < count; i += T.Count)
        {
            var trace = T.Of(0);
            for (var v = 0; v < m; v++)
                trace += T.Load(rates + ((m + (v * (m + 1))) * Pitch) + i);
            var z = T.Max(T.Of(-length) * trace, T.Of(0));
            var series = T.MultiplyAdd(T.MultiplyAdd(T.MultiplyAdd(z * z, T.Of(1.0 / 8), T.Of(1.0 / 18)), z, T.Of(1.0 / 3)), z, T.Of(2));
            var early = T.Of(length) / series;
            T.Store(T.Of(length) - early, weights + i);
            for (var v = 0; v < m; v++)
                T.Store(T.MultiplyAdd(early, T.Load(rates + (v * Pitch) + i), T.Load(u + (driven[v] * Pitch) + i)), known + (driven[v] * Pitch) + i);
        }
    }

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
            bench.Kernels.Source(
                ref *(u + from), ref *(xs + from), position.Y, position.Z, time, ref *(rates + from), (nuint)(to - from), bench.Stride.Constants);
            var isLast = iteration == MostIterations;
            (from, to) = newton.Step(u, known, weights, rates, from, to, iteration == 0 ? 0 : isLast ? Loose : tolerance, isLast);
        }
    }

    /// <summary>A cell beyond a wall must move as the mirror image of the one inside, whichever way the source points.</summary>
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
