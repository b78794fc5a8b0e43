using Vklb.Blocks;

namespace Vklb.Stepping;

/// <summary>This part shares passes over the blocks among the workers.</summary>
internal sealed partial class Solver
{
    /// <summary>Runs a job on the workers, and gathers what they found.</summary>
    private void Pass(Action<int> job, bool continues = false)
    {
        if (!continues)
        {
            tally.Reset();
            rejected.Clear();
        }

        foreach (var sweep in sweeps)
        {
            sweep.Tally.Reset();
            sweep.Rejected.Clear();
        }

        workers.Run(job);
        foreach (var sweep in sweeps)
        {
            tally.Include(sweep.Tally);
            rejected.AddRange(sweep.Rejected);
        }
    }

    private Action<int> Job(Action<Sweep, Block> work, params Block[][][] shares) => worker =>
    {
        foreach (var share in shares)
        {
            foreach (var block in share[worker])
                work(sweeps[worker], block);
        }
    };

    /// <summary>Deals blocks to the workers, the largest first, each to the worker with the fewest cells so far.</summary>
    private Block[][] Share(Func<Block, bool> chosen)
    {
        var (shares, loads) = (Enumerable.Range(0, workers.Count).Select(_ => new List<Block>()).ToArray(), new long[workers.Count]);
        foreach (var block in Domain.Blocks.Where(chosen).OrderByDescending(block => block.Size.Volume))
        {
            var worker = Array.IndexOf(loads, loads.Min());
            shares[worker].Add(block);
            loads[worker] += block.Size.Volume;
        }

        return [.. shares.Select(share => share.ToArray())];
    }
}
