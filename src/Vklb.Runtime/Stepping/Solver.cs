using Vklb.Blocks;
using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>A run with its states as plain numbers. This part takes its steps.</summary>
internal sealed partial class Solver : IDisposable
{
    /// <summary>Steps between looks for fast waves between cells, while none has been found.</summary>
    private const int ProbeInterval = 64;

    private readonly Arena arena = new();
    private readonly Workers workers;
    private readonly Halos halos;
    private readonly Inflows inflows;
    private readonly Sweep[] sweeps;
    private readonly Tally tally;
    private readonly List<Cell> rejected = [];
    private readonly Action<int> pull, fillSides, stepInner, stepOuter, survey, probe;

    /// <summary>Each worker's blocks: those that need nothing from another rank, and those that do.</summary>
    private readonly Block[][] inner, outer;

    private Exception? failure;

    public Solver(Problem problem, Machine machine)
    {
        (Problem, Method, tally) = (problem, new(problem.Scheme, problem.Law), new(problem.Law.Description.GridMaxima));
        machine.Ranks.Agree(() => Requirements.Check(problem, Method, machine.Ranks));
        var (threads, lanes, math) = (Requirements.Threads(problem.Grid, machine), Requirements.Lanes(machine), new PointMath(problem.Law));
        Clock = new(problem, Method);
        Domain = new(problem, Method, machine.Ranks, threads, arena);
        halos = new(Domain, problem.Law, Method, arena);
        inflows = new(problem, Domain, math);
        Repair = new(problem, Method, Clock, Domain, math);
        VectorBits = 64 * lanes;

        workers = new(Math.Min(threads, Domain.Blocks.Length));
        sweeps = [.. Enumerable.Range(0, workers.Count).Select(_ => Sweep.Create(lanes, problem, Method, Clock, Domain.Blocks, arena))];
        (inner, outer) = (Share(block => !block.WaitsForOtherRanks), Share(block => block.WaitsForOtherRanks));
        pull = Job((_, block) => Halos.Pull(block), inner, outer);
        stepInner = Job(Step, inner);
        stepOuter = Job(Step, outer);
        survey = Job((sweep, block) => sweep.Survey(block), inner, outer);
        probe = Job((sweep, block) => sweep.SurveyBetween(block, IsProbeDue ? 15 : 1), inner, outer);
        fillSides = Job((_, block) => halos.FillSides(block), inner, outer);
        try
        {
            Initialise();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Problem Problem { get; }

    public Method Method { get; }

    public Clock Clock { get; }

    public Domain Domain { get; }

    public Repair Repair { get; }

    public int Threads => workers.Count;

    public int VectorBits { get; }

    /// <summary>Some of the different initial states.</summary>
    public double[][] InitialStates { get; private set; } = [];

    private Law Law => Problem.Law;

    /// <summary>Takes one step, unless the last already reaches the target, and shows the state as near to the target as it can.</summary>
    public void StepToward(double target)
    {
        ObjectDisposedException.ThrowIf(arena.IsClosed, this);
        if (failure is not null)
            throw failure;
        try
        {
            if (Clock.Reached < target)
                Step(target);
        }
        catch (Exception error)
        {
            // The populations were updated in place, so the run can be read but cannot go on.
            failure = error;
            throw;
        }
        finally
        {
            Clock.Show(failure is null ? target : Clock.Reached);
        }
    }

    public void Dispose()
    {
        workers.Dispose();
        arena.Dispose();
    }

    private void Step(double target)
    {
        Clock.BeginStep(target);
        if (Clock.Steps == 0)
            inflows.Update(0.5 * Clock.StepLength, tally);
        if (Clock.Steps == 0 && Method.IsLimited)
            Rehearse();
        CollideAndStream(Clock.Steps > 0 ? Start.Streamed : Method.IsLimited ? Start.Rehearsal : Start.Equilibrium);

        // An inflow is taken at the middle of the step that it feeds, whose length is close to this one's.
        inflows.Update(Clock.Reached + Clock.StepLength + (0.5 * Clock.StepLength), tally);
        Domain.Ranks.Max(tally.Values);
        if (tally.Rejected > 0)
        {
            if (Repair.Run(rejected, tally) is { } error)
                throw error;
            Domain.Ranks.Max(tally.Values);
        }

        Swap();
        Clock.EndStep();
        Clock.Steepest = tally.Steepest;
        Conclude();
    }

    private void CollideAndStream(Start start)
    {
        // Sweeps go up and down in turn. The blocks do too, so that each starts with what the cache still holds.
        Clock.Constants.Way = Clock.Before.Way = Domain.Blocks[0].SweepsUp ? 1 : -1;
        Clock.Constants.SensorFloor = Limiter.SensorFloor(Clock.Steepest);
        foreach (var sweep in sweeps)
            sweep.Start = start;
        Array.ForEach(inner, Array.Reverse);
        halos.Start();
        workers.Run(pull);
        Pass(stepInner);
        halos.Finish();
        if (Domain.Ranks.Count > 1)
            Pass(stepOuter, continues: true);
    }

    /// <summary>
    /// At ω = 2 a start from equilibrium leaves an excess that flips sign at each step for ever, and an error as large as the
    /// scheme's own. A trial step finds the excess that the flow would have settled to.
    /// </summary>
    private void Rehearse()
    {
        CollideAndStream(Start.Equilibrium);
        Domain.Ranks.Max(tally.Values);
        Clock.Steepest = tally.Steepest;
        Swap();
        FillHalos();
        Swap();
    }

    private void Swap() => Array.ForEach(Domain.Blocks, block => block.Swap());

    private void FillHalos()
    {
        halos.Start();
        workers.Run(pull);
        halos.Finish();
        workers.Run(fillSides);
    }

    /// <summary>From the tally of the present state, settles the grid maxima and the speeds that the next step must cover.</summary>
    private void Conclude()
    {
        inflows.ThrowIfInadmissible(tally);
        SetGridMaxima();
        if (Law.Kernels.SurveyUsesGridMaxima)
        {
            Pass(survey);
            inflows.Update(Clock.Reached + (0.5 * Clock.StepLength), tally);
            Domain.Ranks.Max(tally.Values);
        }

        Clock.CellSpeed = Math.Max(tally.Speed, Law.UniformSpeed());
        if (!double.IsFinite(Clock.CellSpeed))
            throw new SetupException("parameters", "they make the wave speed not finite");
        if (!IsProbeDue && Clock.Steps % ProbeInterval != 0)
            return;

        FillHalos();
        Pass(probe);
        Domain.Ranks.Max(tally.Values);
        Clock.LargestMass = tally.LargestMass;
        Clock.HiddenSpeed = tally.Speed > (1 + SpeedLimits.Allowance) * Clock.CellSpeed ? tally.Speed : 0;
    }

    /// <summary>Where the flux is not convex, a wave between two cells can be far faster than either cell's own.</summary>
    private bool IsProbeDue => Clock.Steps == 0 || Clock.HiddenSpeed > 0
        || (Clock.CellSpeed < 0.8 * Clock.TopSpeed && Method.Scheme.LatticeSpeed is null) || Clock.CellSpeed == 0;

    private void SetGridMaxima()
    {
        tally.GridMaxima.CopyTo(Law.GridMaxima);
        Law.Declared.SetGridMaxima(Law.GridMaxima);
    }

    private void Step(Sweep sweep, Block block)
    {
        halos.FillSides(block);
        sweep.Step(block);
    }
}
