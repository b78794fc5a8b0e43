using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics.X86;
using Vklb.Blocks;
using Vklb.Lanes;
using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>
/// A step in one pass over memory. Three stages follow each other along the block's last axis, a row or plane apart:
/// equilibria into a ring, the collision from the ring, and streaming with the survey of the new state.
/// A row is a cell whose x is that of the first cell of the halo.
/// </summary>
internal sealed unsafe partial class Sweep<T, TSpace> : Sweep
    where T : unmanaged, ILanes<T>
    where TSpace : struct, ISpace
{
    /// <summary>Beyond this, a core's share of the last-level cache does not keep the fields from step to step.</summary>
    private const int MostCachedBytes = 12 << 20;

    private readonly Law law;
    private readonly Grid grid;
    private readonly Method method;
    private readonly Clock clock;
    private readonly RowMath<T> math;
    private readonly Outflow<T> outflow;
    private readonly SourceStep? source;
    private readonly int p, surveyRuns;
    private readonly bool limited, stored;

    /// <summary>Whether the survey that comes with each new U is incomplete, or is outdated by a source.</summary>
    private readonly bool surveysAgain;

    private readonly Damping damping;
    private readonly Route route;
    private readonly double* equilibriumMemory, scratch, copies, survey, smoothness;
    private readonly Field[] copied = new Field[2];

    private Block block;
    private Ring equilibria;

    /// <summary>The populations that the last step streamed.</summary>
    private Field[] arrived = [];

    /// <summary>The numbers in a run of one variable, and in a row of all; and the distance to the row after next.</summary>
    private int pitch, length, lookahead;

    private bool constantsChanged, hasOpenSide;
    private SpeedLimits limits;

    public Sweep(Problem problem, Method method, Clock clock, Block[] blocks, Arena arena)
        : base(problem.Law)
    {
        (law, grid, this.method, this.clock, block) = (problem.Law, problem.Grid, method, clock, blocks[0]);
        (p, surveyRuns) = (law.Variables, 1 + law.Description.GridMaxima);
        (limited, stored) = (method.IsLimited, method.StoresPopulations);
        damping = method.Equilibrium != Equilibrium.Monotone ? Damping.Full : Dimensions > 1 ? Damping.Bounded : Damping.None;
        route = Routes.Of(problem, method);
        surveysAgain = law.Description.HasSource || law.NeedsSpectralBound;
        var isLarge = blocks.Sum(each => each.Size.Volume) * p * (2 + (stored ? Moving : 0)) * sizeof(double) > MostCachedBytes;
        math = new(law, bypassesCache: isLarge && !surveysAgain && !(limited && law.CanDry) && problem.Solid is null);
        outflow = new(law, math, route == Route.Direct ? method.Equilibrium : null, arena);
        source = law.Description.HasSource ? new(law, clock) : null;

        var longest = blocks.Max(each => each.Pitch);
        equilibriumMemory = arena.Allocate(blocks.Max(each => Ring.Length(each, Moving * p, route)));
        carried = arena.Allocate(route == Route.Direct ? blocks.Max(CarriedRows) * p * longest : 0);
        scratch = arena.Allocate(Moving * p * longest);
        copies = arena.Allocate(2 * p * longest);
        survey = arena.Allocate(surveyRuns * longest);
        smoothness = arena.Allocate(longest);
    }

    private static int Dimensions => TSpace.Dimensions;

    private static int Moving => 2 * TSpace.Dimensions;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Step(Block block)
    {
        Enter(block, SpeedLimits.Of(law, method, clock));
        outflow.Prepare(block, clock.Constants);
        constantsChanged = !clock.Constants.SameAs(clock.Before);
        lookahead = clock.Constants.RowsAhead * length;
        var (extended, reach, way) = (block.Extended, limited ? 2 : 1, block.SweepsUp ? 1 : -1);
        arrived = block.Slide();
        if (Dimensions == 1 && stored)
            CopyArrived();

        var lag = Dimensions == 1 ? default : default(Cell).With(Dimensions - 1, way);
        var first = way > 0 ? extended.Lower : extended.Lower + new Cell(0, extended.Size.Y - 1, extended.Size.Z - 1);
        for (var k = 0; k < extended.Size.Z; k++)
        {
            for (var j = 0; j < extended.Size.Y; j++)
            {
                var row = first + new Cell(0, way * j, way * k);
                if (route == Route.Direct)
                    StepDirectly(row, row - lag);
                else if (Distance(row) <= reach)
                    Equilibrate(row);
                if (stored && Distance(row -= lag) <= 1)
                    Collide(row);
                if (Distance(row -= lag) == 0)
                    Finish(row);
            }
        }

        // Stores that went past the cache must land before another thread copies them.
        if (Sse.IsSupported)
            Sse.StoreFence();
    }

    private void Enter(Block next, SpeedLimits speedLimits)
    {
        (block, pitch, length, limits) = (next, next.Pitch, p * next.Pitch, speedLimits);
        equilibria = new(equilibriumMemory, block, Moving * p, route);
        hasOpenSide = Array.Exists(block.Sides, side => side is { Kind: BoundaryKind.Inflow or BoundaryKind.Outflow });
    }

    /// <summary>A block in 1D is one row, which has nowhere to slide to.</summary>
    private void CopyArrived()
    {
        for (var q = 0; q < 2; q++)
        {
            Unsafe.CopyBlock(copies + (q * length), arrived[q].At(block.Extended.Lower), (uint)length * sizeof(double));
            copied[q] = new(copies + (q * length) + block.Halo.X, p, pitch, 0);
        }

        arrived = copied;
    }

    /// <summary>How many cells a row lies outside the block along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Outside(Cell row, int axis) =>
        axis == 0 || axis >= Dimensions ? 0 : Math.Max(0, Math.Max(-row[axis], row[axis] + 1 - block.Size[axis]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Distance(Cell row) => Outside(row, 1) + Outside(row, 2);

    /// <summary>Whether populations that move along an axis can reach the block from a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Feeds(Cell row, int axis) => Outside(row, axis) == Distance(row);

    /// <summary>Streams a row unless that is done, applies the source, and tallies the new state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Finish(Cell row)
    {
        double* u = block.State.At(row), next = block.Other.At(row);
        if (route != Route.Direct)
            Stream(row);
        for (var i = 0; source is not null && i < block.Size.X; i++)
            source.Apply(block, row with { X = i }, grid);
        if (block.Solids is not null)
            KeepSolids(block.Solids, row);

        if (surveysAgain)
            math.Survey(next, survey, pitch, clock.Constants);
        if (limited && law.CanDry)
            Rows<T>.RejectStirredDry(survey, u, next, length, pitch);
        Count(row, next);
    }
}
