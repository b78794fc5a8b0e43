using Vklb.Blocks;
using Vklb.Lanes;
using Vklb.Laws;
using Vklb.Schemes.Lattice;
using Vklb.Schemes.Limited;

namespace Vklb.Stepping;

/// <summary>A run with its states as plain numbers. This part takes its steps.</summary>
internal sealed partial class Solver : IDisposable
{
    private readonly Arena arena = new();
    private readonly Workspace run;
    private readonly IScheme scheme;
    private Exception? failure;

    public Solver(Problem problem, Machine machine)
    {
        var method = new Method(problem.Scheme, problem.Law);
        var shape = method.IsLimited ? LimitedScheme.Shape(problem, method) : LatticeScheme.Shape(problem, method);
        machine.Ranks.Agree(() => Requirements.Check(problem, shape, machine.Ranks));
        var threads = Requirements.Threads(problem.Grid, machine);
        var loops = RowLoops.Of(Requirements.Lanes(machine, problem.Law));
        var domain = new Domain(problem, shape, machine.Ranks, threads, arena);
        run = new(problem, method, domain, new(domain.Blocks, threads), loops, arena);
        try
        {
            scheme = method.IsLimited ? new LimitedScheme(run) : new LatticeScheme(run);
            Initialise();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Problem Problem => run.Problem;

    public Method Method => run.Method;

    public Clock Clock => run.Clock;

    public Domain Domain => run.Domain;

    public Repairs Repairs => run.Repairs;

    public int Threads => run.Team.Count;

    public int VectorBits => 64 * run.Loops.Lanes;

    /// <summary>Some of the different initial states.</summary>
    public double[][] InitialStates { get; private set; } = [];

    private Law Law => Problem.Law;

    /// <summary>
    /// Takes one step, unless the last already reaches the target, and shows the state as near to the target as it can.
    /// </summary>
    public void StepToward(double target)
    {
        ObjectDisposedException.ThrowIf(arena.IsClosed, this);
        if (failure is not null)
            throw failure;
        try
        {
            if (Clock.Reached < target)
                scheme.Advance(target);
            else
                Clock.Time = target;
        }
        catch (Exception error)
        {
            // The last good state can still be read, but the run cannot go on.
            failure = error;
            Repairs.Discard();
            Clock.Time = Clock.Reached;
            throw;
        }
    }

    public void Dispose()
    {
        run.Team.Dispose();
        arena.Dispose();
    }
}
