using Vklb.Blocks;
using Vklb.Boundaries;
using Vklb.Stepping;

namespace Vklb.Schemes.Limited;

internal enum Attempt
{
    /// <summary>The census has the tally of the new state.</summary>
    Clean,

    /// <summary>Cells were mended, so that tally is out of date.</summary>
    Mended,

    /// <summary>Some cell is inadmissible even at first order.</summary>
    Lost,

    /// <summary>Diffusion has turned out to need a shorter step.</summary>
    TooLong,
}

/// <summary>
/// Tries a step of a given length: one pass, or one for each axis. It leaves the blocks' state as it was.
/// </summary>
internal sealed class Stepper
{
    private readonly Workspace run;
    private readonly Stride stride;
    private readonly Census census;
    private readonly Sides sides;
    private readonly Pace pace;
    private readonly Fallback fallback;
    private readonly Action<int> pull, fillSides, sweep;

    /// <summary>The pass over all axes, and those of a step.</summary>
    private readonly (Pass Pass, Halos Halos) whole;
    private readonly (Pass Pass, Halos Halos)[] passes;

    /// <summary>A third field for each block, in which a split step keeps the old state safe.</summary>
    private readonly Field[] spares;

    private Halos halos;
    private bool isSetAside;

    public Stepper(Workspace run, Stride stride, Census census, Sides sides, Pace pace, Mirrors mirrors)
    {
        this.run = run;
        this.stride = stride;
        this.census = census;
        this.sides = sides;
        this.pace = pace;
        (Pass, Halos) Plan(Pass pass) => (pass, new(run.Domain, pass.Reach, hasCorners: true, run.Arena));
        whole = Plan(stride.Pass);
        halos = whole.Halos;
        var isSplit = LimitedScheme.IsSplit(run.Method);
        passes = isSplit
            ? [.. whole.Pass.Axes.Select(axis =>
                Plan(new([axis], run.Law.Dimensions, run.Law.Description.HasDiffusion)))]
            : [whole];
        spares = isSplit ? [.. run.Domain.Blocks.Select(block => block.Allocate(block.Extended, run.Arena))] : [];

        Sweep[] sweeps = [.. census.Surveyors.Select(surveyor => Sweep.Create(run, stride, mirrors, surveyor))];
        fallback = new(run, census, sweeps);
        pull = run.Team.Job((_, block) => halos.Pull(block));
        fillSides = run.Team.Job((_, block) => sides.Fill(block, stride.Pass.Reach));
        sweep = run.Team.Job((worker, block) => sweeps[worker].Run(block, block.Interior, null));
    }

    /// <summary>The largest that the last try has met.</summary>
    public double Diffusivity { get; private set; }

    public void FillHalos() => FillHalos(whole);

    /// <summary>
    /// Puts the new state in the blocks' other field. As a last resort, lost cells are floored, or else the run fails.
    /// </summary>
    public Attempt Try(double length, bool isLastResort)
    {
        var (start, result, done) = (run.Clock.Reached, Attempt.Clean, 0);
        run.Repairs.Discard();
        Diffusivity = 0;
        sides.Update(start + (0.5 * length));
        for (var axis = 0; axis < run.Law.Dimensions; axis++)
            stride.Constants.Courant[axis] = length / run.Grid.SpacingAlong(axis);
        try
        {
            for (; result <= Attempt.Mended && done < passes.Length; done++)
            {
                if (done > 0)
                    TakeAsState();
                stride.IsLast = done == passes.Length - 1;
                stride.SourceTime = (start + (done * length / passes.Length), length / passes.Length);

                // The order reverses at each step, which makes two steps together symmetric and so second order.
                FillHalos(passes[run.Clock.Taken % 2 == 0 ? done : passes.Length - 1 - done]);
                result = RunPass(length, isLastResort);
            }

            return result;
        }
        finally
        {
            RestoreState();
        }
    }

    private Attempt RunPass(double length, bool isLastResort)
    {
        census.Take(sweep);
        sides.Report();
        census.Share();
        sides.ThrowIfInadmissible();
        Diffusivity = Math.Max(Diffusivity, census.Tally.Diffusivity);
        if (pace.IsTooLong(length, Diffusivity))
            return Attempt.TooLong;
        if (census.Tally.Rejected == 0)
            return Attempt.Clean;
        if (fallback.Run(stride.Pass))
            return Attempt.Mended;
        return !isLastResort ? Attempt.Lost
            : run.Repairs.Salvage(fallback.Lost, census, run.Clock.Reached + length, run.Clock.Taken + 1) is { } failure
                ? throw failure
            : Attempt.Mended;
    }

    private void FillHalos((Pass Pass, Halos Halos) next)
    {
        (stride.Pass, halos) = next;
        halos.Start();
        run.Team.Run(pull);
        halos.Finish();
        for (var worker = 0; sides.AnyCustom && worker < run.Team.Count; worker++)
            fillSides(worker);
        if (!sides.AnyCustom)
            run.Team.Run(fillSides);
    }

    private void TakeAsState()
    {
        foreach (var block in run.Domain.Blocks)
        {
            block.Swap();
            if (!isSetAside)
                (block.Other, spares[block.Ordinal]) = (spares[block.Ordinal], block.Other);
        }

        isSetAside = true;
    }

    private void RestoreState()
    {
        for (var b = 0; isSetAside && b < spares.Length; b++)
            (run.Domain.Blocks[b].State, spares[b]) = (spares[b], run.Domain.Blocks[b].State);
        isSetAside = false;
    }
}
