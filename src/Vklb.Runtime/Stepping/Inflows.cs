using Vklb.Blocks;
using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>Asks each inflow for its states. It does so on the calling thread, so users' functions need not be thread-safe.</summary>
internal sealed class Inflows(Problem problem, Domain domain, PointMath math)
{
    private readonly double[] u = new double[problem.Law.Variables];
    private readonly bool any = problem.Sides.Any(side => side.Kind == BoundaryKind.Inflow);
    private SetupException? fault;

    /// <summary>Evaluates them on the sides of the grid at a time, and counts their speeds with the cells'.</summary>
    public void Update(double time, Tally tally)
    {
        for (var b = 0; any && b < domain.Blocks.Length; b++)
        {
            for (var side = 0; side < problem.Sides.Length; side++)
            {
                if (domain.Blocks[b].Sides[side] is { Kind: BoundaryKind.Inflow } face)
                    Update(domain.Blocks[b], face, side, time, tally);
            }
        }
    }

    /// <summary>Throws on every rank if the last update found an inadmissible state on any.</summary>
    public void ThrowIfInadmissible(Tally tally)
    {
        if (tally.BadInflow > 0)
            domain.Ranks.Agree(ThrowOwnFault);
    }

    private void ThrowOwnFault()
    {
        if (fault is not null)
            throw fault;
    }

    private void Update(Block block, BlockSide face, int side, double time, Tally tally)
    {
        var grid = problem.Grid;
        var edge = (face.Outwards < 0 ? grid.Lower : grid.Upper)[face.Axis];
        for (var i = 0L; i < face.Face.Size.Volume; i++)
        {
            var cell = face.Face.At(i);
            if (block.IsSolid(cell))
                continue;
            var position = grid.Center(domain.Image(block.Cells.Lower + cell)).With(face.Axis, edge);
            problem.Sides[side].Inflow!(position, time, u);
            if (math.Survey(u) is var survey && survey[0] < double.PositiveInfinity)
            {
                face.Values.Write(cell, u);
                tally.Include(survey);
                continue;
            }

            fault = fault is not null && tally.BadInflow > 0 ? fault : new(Side.Key(side),
                FormattableString.Invariant($"{problem.Law.Explain(u).Text} in the inflow at {grid.Describe(position)}, t = {time:G6}"));
            tally.BadInflow = 1;
        }
    }
}
