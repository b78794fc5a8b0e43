using System.Runtime.CompilerServices;
using Vklb.Blocks;

namespace Vklb.Stepping;

/// <summary>This part gathers speeds and grid maxima, and finds the cells that need repair.</summary>
internal sealed unsafe partial class Sweep<T, TSpace>
{
    public override void Survey(Block block)
    {
        Enter(block, SpeedLimits.None);
        var rows = block.Interior.Slab(0, -block.Halo.X, 1);
        for (var r = 0; r < rows.Size.Volume; r++)
        {
            math.Survey(block.State.At(rows.At(r)), survey, pitch, law.Constants);
            Count(rows.At(r), block.State.At(rows.At(r)));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void SurveyBetween(Block block, int samples)
    {
        Enter(block, SpeedLimits.None);
        var rows = block.Interior.Slab(0, -block.Halo.X, 1);
        for (var r = 0; r < rows.Size.Volume; r++)
        {
            var row = rows.At(r);
            if (law.Mass >= 0)
            {
                Unsafe.CopyBlock(survey, block.State.At(row) + (law.Mass * pitch), (uint)pitch * sizeof(double));
                EraseSolids(row, survey, alsoNear: false);
                Tally.LargestMass = Math.Max(Tally.LargestMass, Largest(survey));
            }

            for (var side = 0; side < Moving; side++)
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
            double* lower = block.State.At(row.Moved(axis, Math.Min(towards, 0))), upper = lower + block.State.Step(axis);
            Rows<T>.Offset(lower, sample / (samples + 1.0), upper, lower, scratch, length);
            math.Survey(scratch, survey, pitch, law.Constants);
            Rows<T>.KeepFinite(survey, pitch);
            EraseSolids(row, survey, alsoNear: true);
            Tally.Speed = Math.Max(Tally.Speed, Largest(survey));
        }
    }

    /// <summary>Adds the surveyed row to the tally, but for its solid cells and those that it rejects.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Count(Cell row, double* u)
    {
        if (block.Solids is { } solids)
            Erase(solids.Inside(row), survey, surveyRuns);
        var speed = Largest(survey);
        if (speed > limits.Top)
        {
            for (var i = 0; i < block.Size.X; i++)
            {
                if (limits.Rejects(survey[i - row.X], u[i - row.X + (Math.Max(law.Mass, 0) * pitch)]))
                {
                    Rejected.Add(block.Cells.Lower + row with { X = i });
                    Erase([i], survey, surveyRuns);
                    Tally.Rejected = 1;
                }
            }

            speed = Largest(survey);
        }

        Tally.Speed = Math.Max(Tally.Speed, speed);
        var maxima = Tally.GridMaxima;
        for (var i = 0; i < maxima.Length; i++)
            maxima[i] = Math.Max(maxima[i], Largest(survey + ((i + 1) * pitch)));
    }

    /// <summary>The largest of a row's values, without its halo.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double Largest(double* values) => Rows<T>.Largest(values + block.Halo.X, block.Size.X);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void EraseSolids(Cell row, double* values, bool alsoNear)
    {
        if (block.Solids is not { } solids)
            return;
        Erase(solids.Inside(row), values, 1);
        Erase(alsoNear ? solids.Near(row) : [], values, 1);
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
