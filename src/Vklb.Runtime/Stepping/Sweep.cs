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

    public static Sweep Create(int lanes, Problem problem, Method method, Clock clock, Block[] blocks, Arena arena)
    {
        Sweep Of<T>()
            where T : unmanaged, ILanes<T> => problem.Grid.Dimensions switch
            {
                1 => new Sweep<T, Space1>(problem, method, clock, blocks, arena),
                2 => new Sweep<T, Space2>(problem, method, clock, blocks, arena),
                _ => new Sweep<T, Space3>(problem, method, clock, blocks, arena),
            };

        return lanes switch { 8 => Of<Lanes8>(), 4 => Of<Lanes4>(), 2 => Of<Lanes2>(), _ => Of<Lanes1>() };
    }

    /// <summary>Collides and streams a block whose halo is filled, and tallies its new state.</summary>
    public abstract void Step(Block block);

    /// <summary>Tallies a block's present state.</summary>
    public abstract void Survey(Block block);

    /// <summary>Tallies the speeds of states spaced evenly between each cell and its neighbours, and the largest mass.</summary>
    public abstract void SurveyBetween(Block block, int samples);
}
