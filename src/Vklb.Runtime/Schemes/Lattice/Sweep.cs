using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Vklb.Blocks;
using Vklb.Lanes;
using Vklb.Laws;
using Vklb.Stepping;

namespace Vklb.Schemes.Lattice;

/// <summary>One thread's step over a block, in one pass over its memory.</summary>
internal abstract unsafe class Sweep
{
    /// <summary>
    /// At ω = 1 one generated kernel can take the whole step. It rounds otherwise, so all blocks use it or none.
    /// </summary>
    public static bool IsDirect(Problem problem, Method method) =>
        method is { Scheme.Omega: 1, Dimensions: > 1, Equilibrium: not Equilibrium.Upwind } && problem.Solid is null;

    public static Sweep Create(Workspace run, Pace pace, Surveyor surveyor)
    {
        Sweep Of<T>()
            where T : unmanaged, ILanes<T> =>
            IsDirect(run.Problem, run.Method)
                ? new DirectSweep<T>(run, pace, surveyor)
                : new StagedSweep<T>(run, pace, surveyor);

        return run.Loops.Lanes switch { 8 => Of<Lanes8>(), 4 => Of<Lanes4>(), 2 => Of<Lanes2>(), _ => Of<Lanes1>() };
    }

    public static SurveyKernel SurveyKernel(Law law, int lanes) => lanes switch
    {
        8 => new RowMath<Lanes8>(law).Survey,
        4 => new RowMath<Lanes4>(law).Survey,
        2 => new RowMath<Lanes2>(law).Survey,
        _ => new RowMath<Lanes1>(law).Survey,
    };

    /// <summary>Collides and streams a block whose halo is filled, and tallies its new state.</summary>
    public abstract void Step(Block block, Populations populations);
}

/// <summary>What both kinds of sweep do. A row is a cell whose x is that of the first cell of the halo.</summary>
internal abstract unsafe class Sweep<T> : Sweep
    where T : unmanaged, ILanes<T>
{
    /// <summary>
    /// Beyond this, a core's share of the last-level cache does not keep the fields from step to step.
    /// </summary>
    private const int MostCachedBytes = 12 << 20;

    private readonly Outflow<T> outflow;
    private readonly SourceStep? source;
    private readonly Surveyor surveyor;

    /// <summary>Whether the survey that comes with each new U is incomplete, or is outdated by a source.</summary>
    private readonly bool surveysAgain;

    protected Sweep(Workspace run, Pace pace, Surveyor surveyor, Equilibrium? direct)
    {
        Run = run;
        Pace = pace;
        Math = new(run.Law);
        this.surveyor = surveyor;
        outflow = new(run.Law, Math, direct, run.Arena);
        source = run.Law.Description.HasSource ? new(run.Law, pace) : null;
        surveysAgain = source is not null || Math.NeedsSpectralBound;
        var bytes =
            run.Domain.Blocks.Sum(each => each.Size.Volume)
                * run.Law.Variables * run.Domain.Shape.Copies * sizeof(double);
        BypassesCache = bytes > MostCachedBytes && !surveysAgain && run.Problem.Solid is null;
        LongestRow = run.Law.Variables * run.Domain.Blocks.Max(each => each.Pitch);
    }

    protected Workspace Run { get; }

    protected Pace Pace { get; }

    protected RowMath<T> Math { get; }

    protected bool BypassesCache { get; }

    /// <summary>The numbers in the longest row of any block.</summary>
    protected int LongestRow { get; }

    protected double* Survey => surveyor.Row;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public sealed override void Step(Block block, Populations populations)
    {
        outflow.Prepare(block, Pace.Constants);
        Enter(block, populations);
        var (extended, way, dimensions) = (block.Extended, Pace.Constants.Way, Run.Law.Dimensions);
        var lag = dimensions == 1 ? default : default(Cell).With(dimensions - 1, way);
        var first = way > 0 ? extended.Lower : extended.Lower + new Cell(0, extended.Size.Y - 1, extended.Size.Z - 1);
        for (var k = 0; k < extended.Size.Z; k++)
        {
            for (var j = 0; j < extended.Size.Y; j++)
                Visit(block, first + new Cell(0, way * j, way * k), lag);
        }

        // Stores that went past the cache must land before another thread copies them.
        if (Sse.IsSupported)
            Sse.StoreFence();
    }

    /// <summary>How many cells a row lies outside a block along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static int Outside(Block block, Cell row, int axis) =>
        axis == 0 ? 0 : int.Max(0, int.Max(-row[axis], row[axis] + 1 - block.Size[axis]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    protected static int Distance(Block block, Cell row) => Outside(block, row, 1) + Outside(block, row, 2);

    protected abstract void Enter(Block block, Populations populations);

    /// <summary>Takes in a row, and does what that allows in the rows one lag and more behind it.</summary>
    protected abstract void Visit(Block block, Cell row, Cell lag);

    /// <summary>Applies the source to a streamed row, and tallies its new state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    protected void Finish(Block block, Cell row)
    {
        for (var i = 0; source is not null && i < block.Size.X; i++)
            source.Apply(block, row with { X = i }, Run.Grid);
        block.KeepSolids(row, block.Pitch);
        var next = block.Other.At(row);
        if (surveysAgain)
            Math.Survey(next, Survey, block.Pitch, Pace.Constants);
        surveyor.Count(block, row with { X = 0 }, block.Size.X,
            next + block.Halo.X, Survey + block.Halo.X, Run.Law.GridMaxima.Length);
    }
}
