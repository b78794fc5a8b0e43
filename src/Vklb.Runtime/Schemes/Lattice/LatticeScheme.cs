using Vklb.Blocks;
using Vklb.Boundaries;
using Vklb.Laws;
using Vklb.Stepping;

namespace Vklb.Schemes.Lattice;

/// <summary>The stream and collide of Brown, Chaudhry and Shadid, at a fixed relaxation rate ω.</summary>
internal sealed class LatticeScheme : IScheme
{
    /// <summary>Waves between cells count once they are this many times as fast as the cells' own.</summary>
    private const double Allowance = 1.1;

    private readonly Workspace run;
    private readonly Pace pace;
    private readonly PointMath math;
    private readonly Populations[] populations;
    private readonly Halos halos;
    private readonly Sides sides;
    private readonly Action<int> pull, fillSides, stepInner, stepOuter;

    /// <summary>Each worker's blocks that need nothing from another rank.</summary>
    private readonly Block[][] inner;

    public LatticeScheme(Workspace run)
    {
        this.run = run;
        var (domain, team, reach) = (run.Domain, run.Team, run.Domain.Blocks[0].Halo);
        pace = new(run);
        math = new(run.Law);
        Census = new(run, run.Law.GridMaxima.Length, lanes => Sweep.SurveyKernel(run.Law, lanes));
        populations =
            [.. domain.Blocks.Select(block => new Populations(
                block, run.Law.Dimensions, run.Method.Scheme.Omega != 1, run.Arena))];
        halos = new(domain, reach, hasCorners: false, run.Arena);
        sides = new(run.Problem, domain, Census);

        Sweep[] sweeps = [.. Census.Surveyors.Select(surveyor => Sweep.Create(run, pace, surveyor))];
        void Step(int worker, Block block)
        {
            sides.Fill(block, reach);
            sweeps[worker].Step(block, populations[block.Ordinal]);
        }

        inner = team.Deal(block => !halos.WaitsForOtherRanks(block));
        pull = team.Job((_, block) => halos.Pull(block));
        fillSides = team.Job((_, block) => sides.Fill(block, reach));
        stepInner = team.Job(Step, inner);
        stepOuter = team.Job(Step, team.Deal(halos.WaitsForOtherRanks));
    }

    public Census Census { get; }

    private Clock Clock => run.Clock;

    /// <summary>
    /// An inflow is taken at the middle of the step that it feeds, whose length is close to the last one's.
    /// </summary>
    private double InflowTime => Clock.Reached + (0.5 * Clock.StepLength);

    private bool IsProbeDue => Clock.Taken == 0 || pace.HiddenSpeed > 0 || pace.CellSpeed == 0
        || (pace.CellSpeed < 0.8 * pace.TopSpeed && run.Method.Scheme.LatticeSpeed is null);

    /// <summary>Rows are short enough that those a step is working on stay in the cache.</summary>
    public static BlockShape Shape(Problem problem, Method method)
    {
        if (Unmet(problem) is { } need)
            throw Method.NeedsLimited(need);
        var (dimensions, stores) = (method.Dimensions, method.Scheme.Omega != 1);
        var widest = dimensions == 1 || (dimensions == 2 && Sweep.IsDirect(problem, method)) ? 1024 : 256;
        return new(stores ? 2 : 1, problem.Law.Variables, (widest, dimensions == 3 ? 96 : int.MaxValue))
        {
            Copies = 2 + (stores ? 2 * dimensions : 0),
            HasSkin = true,
        };
    }

    public void Start(double[][] states)
    {
        sides.Update(0);
        Census.Share();
        Conclude();
    }

    public void Advance(double target)
    {
        pace.BeginStep(target);
        if (Clock.Taken == 0)
            sides.Update(0.5 * pace.StepLength);
        CollideAndStream();
        sides.Update(Clock.Reached + pace.StepLength + (0.5 * pace.StepLength));
        Census.Share();
        if (Census.Tally.Rejected > 0)
        {
            if (run.Repairs.Salvage(
                Census.Rejected, Census, Clock.Reached + pace.StepLength, Clock.Taken + 1) is { } failure)
                throw failure;
            Census.Share();
            run.Repairs.Keep();
        }

        Array.ForEach(run.Domain.Blocks, block => block.Swap());
        Clock.EndStep(pace.StepLength);
        Conclude();
        Clock.Time = Math.Min(target, Clock.Reached);
    }

    public double[] Save() => pace.Save();

    public void Restore(ReadOnlySpan<double> saved, Action readCells)
    {
        pace.Restore(saved);
        if (Clock.Taken % 2 == 1)
            Array.ForEach(populations, each => each.Slide());
        readCells();
        sides.Update(InflowTime);
    }

    private static string? Unmet(Problem problem) =>
        !problem.Grid.IsSquare ? "cells that are not square"
        : problem.Grid.Angles > 0 ? "round geometry"
        : problem.Sides.Any(side => side.Kind == BoundaryKind.Custom) ? "a side that depends on the state inside"
        : problem.Sides.Any(side => side.Kind == BoundaryKind.NoSlip) || problem.SolidKind == BoundaryKind.NoSlip
            ? "a no-slip wall"
        : null;

    private void CollideAndStream()
    {
        // Sweeps go up and down in turn. The blocks do too, so that each starts with what the cache still holds.
        pace.Constants.Way = pace.Before.Way = Clock.Taken % 2 == 0 ? 1 : -1;
        Array.ForEach(inner, Array.Reverse);
        halos.Start();
        run.Team.Run(pull);
        Census.Take(stepInner);
        halos.Finish();
        if (run.Domain.Ranks.Count > 1)
            Census.Take(stepOuter, continues: true);
    }

    /// <summary>
    /// From the tally of the present state, settles the grid maxima and the speeds that the next step must cover.
    /// </summary>
    private void Conclude()
    {
        sides.ThrowIfInadmissible();
        Census.SetGridMaxima();
        if (run.Law.Kernels.Lattice.SurveyUsesGridMaxima)
        {
            Census.Survey();
            sides.Update(InflowTime);
            Census.Share();
        }

        pace.CellSpeed = Math.Max(Census.Tally.Speed, math.UniformSpeed());
        if (!double.IsFinite(pace.CellSpeed))
            throw new SetupException("parameters", "they make the wave speed not finite");
        if (!IsProbeDue && Clock.Taken % Census.ProbeInterval != 0)
            return;

        halos.Start();
        run.Team.Run(pull);
        halos.Finish();
        run.Team.Run(fillSides);
        pace.HiddenSpeed = Census.HiddenSpeed(Allowance * pace.CellSpeed, IsProbeDue);
    }
}
