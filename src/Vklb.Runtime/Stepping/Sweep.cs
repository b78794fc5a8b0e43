using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Lanes;
using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>Where a step gets its excess E from.</summary>
internal enum Start
{
    /// <summary>From the populations that the last step streamed.</summary>
    Streamed,

    /// <summary>There is none: this is the first step.</summary>
    Equilibrium,

    /// <summary>This is the first step, and it has been rehearsed from equilibrium. Half the excess that left is the steady one.</summary>
    Rehearsal,
}

/// <summary>One thread's passes over blocks, with what they found.</summary>
internal abstract class Sweep(Law law)
{
    public Start Start { get; set; }

    public Tally Tally { get; } = new(law.Description.GridMaxima);

    /// <summary>The cells of the grid that the last pass found inadmissible or racing.</summary>
    public List<Cell> Rejected { get; } = [];

    public static Sweep Create(int lanes, Problem problem, Method method, Clock clock, Block[] blocks, Arena arena) => lanes switch
    {
        8 => new Sweep<Lanes8>(problem, method, clock, blocks, arena),
        4 => new Sweep<Lanes4>(problem, method, clock, blocks, arena),
        2 => new Sweep<Lanes2>(problem, method, clock, blocks, arena),
        _ => new Sweep<Lanes1>(problem, method, clock, blocks, arena),
    };

    /// <summary>Collides and streams a block whose halo is filled, and tallies its new state.</summary>
    public abstract void Step(Block block);

    /// <summary>Tallies a block's present state.</summary>
    public abstract void Survey(Block block);

    /// <summary>Tallies the speeds of states spaced evenly between each cell and its neighbours.</summary>
    public abstract void SurveyBetween(Block block, int samples);
}

/// <summary>
/// A step in one pass over memory. Three stages follow each other up the block's last axis, a row or plane apart:
/// equilibria into a ring, the collision from the ring, and streaming with the survey of the new state.
/// A row is a cell whose x is that of the first cell of the halo.
/// </summary>
internal sealed unsafe partial class Sweep<T> : Sweep
    where T : unmanaged, ILanes<T>
{
    private readonly Law law;
    private readonly Grid grid;
    private readonly Method method;
    private readonly Clock clock;
    private readonly RowMath<T> math;
    private readonly Outflow<T> outflow;
    private readonly SourceStep? source;
    private readonly int dimensions, p, surveyRuns;
    private readonly bool limited, stored, damped;
    private readonly double* equilibriumMemory, excessMemory, sizeMemory, speedMemory, scratch, survey, smoothness, inside;

    private Block block;
    private Ring equilibria, excesses, sizes, speeds;
    private int pitch, length;
    private bool constantsChanged;
    private SpeedLimits limits;

    public Sweep(Problem problem, Method method, Clock clock, Block[] blocks, Arena arena)
        : base(problem.Law)
    {
        (law, grid, this.method, this.clock, block) = (problem.Law, problem.Grid, method, clock, blocks[0]);
        (dimensions, p, surveyRuns) = (law.Dimensions, law.Variables, 1 + law.Description.GridMaxima);
        (limited, stored, damped) = (method.IsLimited, method.StoresPopulations, method.Equilibrium != Equilibrium.Monotone);
        math = new(law);
        outflow = new(law, math, arena);
        source = law.Description.HasSource ? new(law, clock) : null;

        double* RingMemory(bool needed, int runs) => arena.Allocate(needed ? blocks.Max(each => Ring.Length(each, runs)) : 0);
        equilibriumMemory = RingMemory(true, 2 * dimensions * p);
        excessMemory = RingMemory(stored, 2 * dimensions * p);
        sizeMemory = RingMemory(limited, p);
        speedMemory = RingMemory(limited, surveyRuns);
        var longest = blocks.Max(each => each.Pitch);
        scratch = arena.Allocate(2 * dimensions * p * longest);
        survey = arena.Allocate(surveyRuns * longest);
        smoothness = arena.Allocate(longest);
        inside = arena.Allocate(longest);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Step(Block block)
    {
        Enter(block);
        outflow.Prepare(block, clock.Constants);
        constantsChanged = !clock.Constants.SameAs(clock.Before);
        limits = SpeedLimits.Of(law, clock);

        var (extended, reach) = (block.Extended, limited ? 2 : 1);
        var lag = dimensions == 1 ? default : default(Cell).With(dimensions - 1, 1);
        for (var k = extended.Lower.Z; k < extended.Lower.Z + extended.Size.Z; k++)
        {
            for (var j = extended.Lower.Y; j < extended.Lower.Y + extended.Size.Y; j++)
            {
                var row = new Cell(extended.Lower.X, j, k);
                if (Distance(row) <= reach)
                    Equilibrate(row);
                if (stored && Distance(row -= lag) <= 1)
                    Collide(row);
                if (Distance(row -= lag) == 0)
                    Stream(row);
            }
        }
    }

    private void Enter(Block next)
    {
        (block, pitch, length) = (next, next.Pitch, p * next.Pitch);
        equilibria = new(equilibriumMemory, block, 2 * dimensions * p);
        excesses = new(excessMemory, block, 2 * dimensions * p);
        sizes = new(sizeMemory, block, p);
        speeds = new(speedMemory, block, surveyRuns);
        new Span<double>(inside, pitch).Clear();
        new Span<double>(inside + block.Halo.X, block.Size.X).Fill(1);
    }

    /// <summary>How many cells a row lies outside the block along an axis.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Outside(Cell row, int axis) => axis == 0 ? 0 : Math.Max(0, Math.Max(-row[axis], row[axis] + 1 - block.Size[axis]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Distance(Cell row) => Outside(row, 1) + Outside(row, 2);

    /// <summary>Whether populations that move along an axis can reach the block from a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Feeds(Cell row, int axis) => Outside(row, axis) == Distance(row);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Equilibrate(Cell row)
    {
        double* u = block.State.At(row), m = equilibria[row];
        math.Equilibria(method.Equilibrium, u, m, pitch, clock.Constants);
        if (!stored)
            return;
        if (limited)
            Limiter<T>.Size(m, dimensions, sizes[row], length);
        if (Start == Start.Equilibrium)
        {
            new Span<double>(excesses[row], 2 * dimensions * length).Clear();
            return;
        }

        // E is taken with the constants that streamed f. With new ones, a uniform region would get a false excess.
        if (Start == Start.Rehearsal)
            math.Equilibria(method.Equilibrium, block.Other.At(row), m = scratch, pitch, clock.Constants);
        else if (constantsChanged)
            math.Equilibria(method.Equilibrium, u, m = scratch, pitch, clock.Before);
        for (var q = 0; q < 2 * dimensions; q++)
        {
            if (Feeds(row, q / 2))
                Rows<T>.Difference(m + (q * length), block.Streamed[q].At(row), Start == Start.Rehearsal ? 0.5 : 1, excesses[row] + (q * length), length);
        }

        foreach (var side in block.Sides)
        {
            if (side is { Kind: BoundaryKind.Inflow or BoundaryKind.Outflow })
                ClearExcess(side, row);
        }
    }

    /// <summary>Populations along the normal are at equilibrium beyond an open side, and in the last cell of an outflow.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ClearExcess(BlockSide side, Cell row)
    {
        var e = excesses[row] + (2 * side.Axis * length);
        var first = side.Last + (side.Kind == BoundaryKind.Inflow ? side.Outwards : 0);
        if (side.Axis > 0)
        {
            if ((row[side.Axis] - first) * side.Outwards >= 0)
                new Span<double>(e, 2 * length).Clear();
            return;
        }

        for (var i = first - row.X; i >= 0 && i < block.Extended.Size.X; i += side.Outwards)
        {
            for (var at = i; at < 2 * length; at += pitch)
                e[at] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Collide(Cell row)
    {
        if (limited)
            Sense(row);
        for (var q = 0; q < 2 * dimensions; q++)
        {
            if (!Feeds(row, q / 2))
                continue;
            var f = block.Populations[q].At(row);
            if (limited)
                Limiter<T>.Collide(equilibria.Along(q / 2, row) + (q * length), excesses.Along(q / 2, row) + (q * length), q % 2 == 0, damped, smoothness, f, p, pitch);
            else
                Rows<T>.Relax(equilibria[row] + (q * length), excesses[row] + (q * length), f, length, method.Scheme.Omega.GetValueOrDefault());
        }

        if (limited && block.Solids is { } solids)
            CollideNearSolids(solids, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Sense(Cell row)
    {
        var u = block.State.At(row);
        var lines = default(PerAxis<SensorLine>);
        for (var axis = 0; axis < dimensions; axis++)
            lines[axis] = new(u, block.State.Step(axis), sizes.Along(axis, row));
        Limiter<T>.Sense(lines, dimensions, p, pitch, Limiter.SensorFloor(clock.Steepest), smoothness, scratch);
        math.Survey(u, speeds[row], pitch, clock.Constants);
        if (block.Solids is { } solids)
        {
            Erase(solids.Inside(row), speeds[row], 1);
            Erase(solids.Inside(row), scratch, 1);
            Erase(solids.Near(row), scratch, 1);
        }

        if (Distance(row) > 0)
            return;
        Tally.Steepest = Math.Max(Tally.Steepest, Rows<T>.Largest(scratch, inside, pitch));
        if (law.Mass >= 0)
            Tally.LargestMass = Math.Max(Tally.LargestMass, Rows<T>.Largest(u + (law.Mass * pitch), inside, pitch));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Stream(Cell row)
    {
        var crossings = default(PerAxis<Crossing>);
        for (var axis = 0; axis < dimensions; axis++)
        {
            var up = stored ? new(block.Populations[2 * axis].At(row), block.Populations[2 * axis].Step(axis)) : equilibria.Along(axis, row) + (2 * axis * length);
            var down = stored ? new(block.Populations[(2 * axis) + 1].At(row), block.Populations[2 * axis].Step(axis)) : up + length;
            crossings[axis] = new(up.Below, up.Here, down.Above, down.Here);
        }

        double* u = block.State.At(row), next = block.Other.At(row);
        if (block.Solids is not null)
            BounceBack(block.Solids, row, crossings);
        Rows<T>.Stream(u, crossings, dimensions, next, length);
        foreach (var side in block.Sides)
        {
            if (side is { Kind: BoundaryKind.Outflow })
                Outflow.Apply(block, side, row, crossings[side.Axis]);
        }

        for (var i = 0; source is not null && i < block.Size.X; i++)
            source.Apply(block, row with { X = i }, grid);
        foreach (var i in block.Solids?.Inside(row) ?? [])
            block.Other.From(row with { X = i }).Copy(block.State.From(row with { X = i }), new(1, 1, 1));

        math.Survey(next, survey, pitch, clock.Constants);
        if (limited)
        {
            var old = default(PerAxis<Line>);
            for (var axis = 0; axis < dimensions; axis++)
                old[axis] = speeds.Along(axis, row);
            Limiter<T>.RejectRacing(survey, old, next + (Math.Max(law.Mass, 0) * pitch), limits, dimensions, pitch);
            if (law.CanDry)
                Limiter<T>.RejectStirredDry(survey, u, next, p, pitch);
        }

        Count(row);
    }
}
