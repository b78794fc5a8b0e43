using System.Runtime.CompilerServices;
using Vklb.Blocks;

namespace Vklb.Stepping;

/// <summary>This part gathers speeds and grid maxima, and finds the cells that need repair.</summary>
internal sealed unsafe partial class Sweep<T>
{
    public override void Survey(Block block)
    {
        Enter(block);
        var rows = block.Interior.Slab(0, -block.Halo.X, 1);
        for (var r = 0; r < rows.Size.Volume; r++)
        {
            math.Survey(block.State.At(rows.At(r)), survey, pitch, law.Constants);
            Count(rows.At(r));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SurveyBetween(Block block, int samples)
    {
        Enter(block);
        var rows = block.Interior.Slab(0, -block.Halo.X, 1);
        for (var r = 0; r < rows.Size.Volume; r++)
        {
            var row = rows.At(r);
            for (var side = 0; side < 2 * dimensions; side++)
            {
                // Each face is the upper one of some cell, except at a lower inflow.
                var (axis, towards) = (side / 2, side % 2 == 0 ? -1 : 1);
                if (towards > 0 || (block.Sides[side] is { Kind: BoundaryKind.Inflow } && row[axis] <= 0))
                    SurveyFaces(row, axis, towards, samples);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SurveyFaces(Cell row, int axis, int towards, int samples)
    {
        for (var sample = 1; sample <= samples; sample++)
        {
            double* here = block.State.At(row), there = block.State.At(row.Moved(axis, towards));
            Rows<T>.Mix(towards > 0 ? here : there, towards > 0 ? there : here, sample / (samples + 1.0), scratch, length);
            math.Survey(scratch, survey, pitch, law.Constants);
            Rows<T>.KeepFinite(survey, pitch);
            if (block.Solids is { } solids)
            {
                Erase(solids.Inside(row), survey, 1);
                Erase(solids.Near(row), survey, 1);
            }

            Tally.Speed = Math.Max(Tally.Speed, Rows<T>.Largest(survey, inside, pitch));
        }
    }

    /// <summary>Adds the surveyed row to the tally, but for its solid cells and those that it rejects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(Cell row)
    {
        if (block.Solids is { } solids)
            Erase(solids.Inside(row), survey, surveyRuns);
        var speed = Rows<T>.Largest(survey, inside, pitch);
        if (speed == double.PositiveInfinity)
        {
            for (var i = 0; i < block.Size.X; i++)
            {
                if (survey[i - row.X] == double.PositiveInfinity)
                {
                    Rejected.Add(block.Cells.Lower + row with { X = i });
                    Erase([i], survey, surveyRuns);
                }
            }

            (Tally.Rejected, speed) = (1, Rows<T>.Largest(survey, inside, pitch));
        }

        Tally.Speed = Math.Max(Tally.Speed, speed);
        var maxima = Tally.GridMaxima;
        for (var i = 0; i < maxima.Length; i++)
            maxima[i] = Math.Max(maxima[i], Rows<T>.Largest(survey + ((i + 1) * pitch), inside, pitch));
    }

    /// <summary>Takes cells out of the running for a maximum.</summary>
    private void Erase(ReadOnlySpan<int> cells, double* values, int runs)
    {
        foreach (var i in cells)
        {
            for (var run = 0; run < runs; run++)
                values[i + block.Halo.X + (run * pitch)] = double.NegativeInfinity;
        }
    }
}
