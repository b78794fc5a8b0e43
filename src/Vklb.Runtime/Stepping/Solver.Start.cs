using Vklb.Analysis;
using Vklb.Blocks;

namespace Vklb.Stepping;

/// <summary>This part fills in the initial state, and checks it.</summary>
internal sealed partial class Solver
{
    private void Initialise()
    {
        var (u, sample) = (new double[Law.Variables], new StateSample(Law.Variables));
        Domain.Ranks.Agree(() =>
        {
            foreach (var cells in Domain.Runs(Domain.Partition.CellsOfRank(Domain.Ranks.Rank)))
            {
                for (var cell = cells.First; cell.X < cells.First.X + cells.Count; cell = cell.Moved(0, 1))
                {
                    var (block, local) = (cells.Block!, cell - cells.Block!.Cells.Lower);
                    Problem.Initial(Problem.Grid.Center(cell), 0, u);

                    // This turns −0 into 0. A step never makes a −0, but whether it kept one would depend on the vector
                    // width.
                    for (var v = 0; v < u.Length; v++)
                        u[v] += 0.0;
                    block.State.Write(local, u);
                    if (!block.IsSolid(local))
                        sample.Offer(u);
                }
            }
        });

        // Admissibility may depend on the grid maxima, so those come first.
        scheme.Census.Survey();
        scheme.Census.Share();
        scheme.Census.SetGridMaxima();
        scheme.Census.Survey();
        Domain.Ranks.Agree(RefuseRejected);
        InitialStates = sample.Gather(Domain.Ranks);
        if (InitialStates.Length == 0)
            throw new SetupException("solid.where", "every cell is solid");
        scheme.Start(InitialStates);
        LawCheck.Run(Problem, InitialStates);
    }

    private void RefuseRejected()
    {
        if (scheme.Census.Rejected.Count == 0)
            return;
        var (cell, u) = (scheme.Census.Rejected.MinBy(Domain.Cells.IndexOf), new double[Law.Variables]);
        Read(cell, 1, u);
        throw new SetupException(
            "initial", $"{Law.Explain(u).Text} at {Problem.Grid.Describe(Problem.Grid.Center(cell))}");
    }
}
