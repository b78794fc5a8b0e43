using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Lanes;
using Vklb.Stepping;
using static Vklb.CodeGeneration.Contract;

namespace Vklb.Schemes.Limited;

/// <summary>
/// Round geometry, diffusion and the source. Each enters the half step as well as the whole one, and so is second
/// order.
/// </summary>
internal sealed unsafe class SlowTerms<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Bench bench;
    private readonly Tile tile;
    private readonly RoundCells<T>? round;
    private readonly Diffusion<T>? diffusion;
    private readonly Source<T>? source;

    /// <summary>Of U, over half a step.</summary>
    private readonly double* change;

    private readonly double* before;

    public SlowTerms(Bench bench, Tally tally)
    {
        this.bench = bench;
        tile = bench.Tile;
        round = bench.Run.Grid.Angles > 0 ? new(bench) : null;
        diffusion = bench.Law.Description.HasDiffusion ? new(bench, round, tally) : null;
        source = bench.Law.Layout.Driven.Length > 0 ? new(bench) : null;
        before = bench.Allocate(bench.Law.Variables);
        change = bench.Allocate(bench.Law.Variables);
    }

    /// <summary>Whether the whole step needs the centres of the half step.</summary>
    public bool ReadsCentres => round is not null || diffusion is not null;

    private RoundCells<T>? Radial => tile.Pass.Axes[0] == 0 ? round : null;

    public static bool AreIn(Workspace run) =>
        run.Grid.Angles > 0 || run.Law.Description.HasDiffusion || run.Law.Layout.Driven.Length > 0;

    public void Enter()
    {
        round?.Enter();
        source?.Enter();
    }

    /// <summary>
    /// Gives the centres from which the waves carry a row half a step on, so as to take in the rest of the equations.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double* HalfStep(int n, Cell row, Transport<T> transport)
    {
        var (constants, rim, p) = (bench.Stride.Constants, tile.Pass.Rim.X, bench.Law.Variables);
        var (cells, count) = (tile.Width + (2 * rim), Rows<T>.Padded(tile.Width + (2 * rim)));
        var here = bench.Cells[n] + tile.Lead - rim;
        for (var v = 0; v < p; v++)
            Rows<T>.Copy(bench.Zeros, change + (v * Pitch), count);
        if (Radial is { } radial)
        {
            bench.Kernels.Hoop(ref *here, ref *radial.Hoop, (nuint)count, constants);
            for (var at = 0; at < p * Pitch; at += Pitch)
                radial.Exchange(-rim, change + at, -0.5 * constants.Courant[0], bench.Zeros,
                    bench.Zeros, radial.Hoop + (p * Pitch) + at, change + at, count);
        }

        diffusion?.Add(bench.Cells, n, row.Moved(0, -rim), cells, 0.5, change, Pitch);

        // A stiff source must have the last word, so it is solved for at the centres to which the waves drift.
        var centres = source is null ? here : before + tile.Lead - rim;
        if (source is not null)
        {
            transport.Drift(n, before);
            source.HalfStep(row.Moved(0, -rim), cells, centres, change);
        }

        bench.Kernels.Nudge(ref *here, ref *centres, ref *change,
            ref *(before + tile.Lead - rim), (nuint)count, constants);
        return before;
    }

    /// <summary>
    /// The cells' shapes, with the hoop terms of a row half a step on; null unless the pass goes along a radius.
    /// </summary>
    public RoundCells<T>? Hoop(int n)
    {
        if (Radial is { } radial)
            bench.Kernels.Hoop(ref *(bench.Centres[n] + tile.Lead), ref *radial.Hoop,
                (nuint)Rows<T>.Padded(tile.Width), bench.Stride.Constants);
        return Radial;
    }

    public void Diffuse(int n, Cell row, double* next) =>
        diffusion?.Add(bench.Centres, n, row, tile.Width, 1, next, tile.Block.Pitch);

    /// <summary>Applies the source to a new state that has all else. Returns whether there is one.</summary>
    public bool Drive(Cell row, double* old, double* next)
    {
        source?.WholeStep(row, old, next);
        return source is not null;
    }
}
