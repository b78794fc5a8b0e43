using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Lanes;

namespace Vklb.Stepping;

/// <summary>Gives each cell's largest speed, infinite if it is inadmissible, and then a run for each maximum.</summary>
internal unsafe delegate void SurveyKernel(double* u, double* survey, int stride, int count);

/// <summary>One thread's tally of speeds and maxima, with the cells that it finds in need of repair.</summary>
internal sealed unsafe class Surveyor(
    SurveyKernel kernel, RowLoops loops, int variables, int maxima, int pitch, Arena arena)
{
    private readonly double* between = arena.Allocate(variables * pitch);

    public Tally Tally { get; } = new(maxima);

    /// <summary>Cells of the grid.</summary>
    public List<Cell> Rejected { get; } = [];

    /// <summary>Where the survey of a row is put. Its runs are as far apart as those of the row's block.</summary>
    public double* Row { get; } = arena.Allocate((1 + maxima) * pitch);

    /// <summary>A cell with less than this of this variable is rejected too, if it is faster than this.</summary>
    public (int Variable, double Depth, double Speed) Racing { get; set; } =
        (0, double.NegativeInfinity, double.MaxValue);

    /// <summary>Tallies a block's present state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Survey(Block block)
    {
        var rows = block.Interior.Slab(0, 0, 1);
        for (var r = 0; r < rows.Size.Volume; r++)
        {
            var u = block.State.At(rows.At(r));
            kernel(u, Row, block.Pitch, loops.Padded(block.Size.X));
            Count(block, rows.At(r), block.Size.X, u, Row, maxima);
        }
    }

    /// <summary>Tallies the speeds of states spaced evenly between each cell and its neighbours.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SurveyBetween(Block block, int dimensions, int samples)
    {
        var rows = block.Interior.Slab(0, 0, 1);
        for (var r = 0; r < rows.Size.Volume; r++)
        {
            for (var side = 0; side < 2 * dimensions; side++)
            {
                // Each face is the upper one of some cell, except at a lower side whose state is given.
                var (row, axis) = (rows.At(r), side / 2);
                if (side % 2 == 1)
                    SurveyFaces(block, row, row, axis, samples);
                else if (block.Sides[side] is { Kind: BoundaryKind.Inflow or BoundaryKind.Custom } && row[axis] == 0)
                    SurveyFaces(block, row, row.Moved(axis, -1), axis, samples);
            }
        }
    }

    /// <summary>Adds surveyed cells along x to the tally, but for the solid ones and those that it rejects.</summary>
    /// <param name="block">Their block.</param>
    /// <param name="first">The first of them.</param>
    /// <param name="count">How many there are.</param>
    /// <param name="u">The state of the first.</param>
    /// <param name="survey">Its survey.</param>
    /// <param name="runs">How many maxima that has.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Count(Block block, Cell first, int count, double* u, double* survey, int runs)
    {
        EraseSolids(block, first, count, survey, runs);
        var speed = loops.Largest(survey, count);
        if (speed > Racing.Speed)
        {
            var depths = u + (Racing.Variable * block.Pitch);
            for (var i = 0; i < count; i++)
            {
                if (survey[i] == double.PositiveInfinity || (survey[i] > Racing.Speed && depths[i] < Racing.Depth))
                {
                    Rejected.Add(block.Cells.Lower + first.Moved(0, i));
                    Erase(survey + i, 1, runs, block.Pitch);
                    Tally.Rejected = 1;
                }
            }

            speed = loops.Largest(survey, count);
        }

        Tally.Speed = Math.Max(Tally.Speed, speed);
        var largest = Tally.Maxima;
        for (var i = 0; i < runs; i++)
            largest[i] = Math.Max(largest[i], loops.Largest(survey + ((i + 1) * block.Pitch), count));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void EraseSolids(Block block, Cell first, int count, double* survey, int runs)
    {
        if (block.Solids is not { } solids)
            return;
        foreach (var run in solids.Inside(first))
        {
            var start = Math.Max(run.First - first.X, 0);
            Erase(survey + start, Math.Min(run.First + run.Count - first.X, count) - start, runs, block.Pitch);
        }
    }

    /// <summary>Takes cells out of the running for every maximum.</summary>
    private static void Erase(double* survey, int count, int runs, int stride)
    {
        for (var run = 0; run <= runs && count > 0; run++)
            new Span<double>(survey + (run * stride), count).Fill(double.NegativeInfinity);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SurveyFaces(Block block, Cell row, Cell below, int axis, int samples)
    {
        double* lower = block.State.At(below), upper = lower + block.State.Step(axis);
        var count = loops.Padded(block.Size.X);
        for (var sample = 1; sample <= samples; sample++)
        {
            for (var at = 0; at < variables * block.Pitch; at += block.Pitch)
                loops.Offset(lower + at, sample / (samples + 1.0), upper + at, lower + at, between + at, count);
            kernel(between, Row, block.Pitch, count);
            loops.KeepFinite(Row, count);
            EraseSolids(block, row, block.Size.X, Row, 0);
            foreach (var i in block.Solids?.Near(row) ?? [])
                Erase(Row + i, i >= 0 ? 1 : 0, 0, 0);
            Tally.Speed = Math.Max(Tally.Speed, loops.Largest(Row, block.Size.X));
        }
    }
}
