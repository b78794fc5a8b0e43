namespace Vklb.Blocks;

/// <summary>The workers of a run, each with its share of the blocks.</summary>
internal sealed class Team(Block[] blocks, int threads) : IDisposable
{
    private readonly Workers workers = new(Math.Min(threads, blocks.Length));

    public int Count => workers.Count;

    /// <summary>
    /// Deals blocks to the workers, the largest first, each to the worker with the fewest cells so far.
    /// </summary>
    public Block[][] Deal(Func<Block, bool> chosen)
    {
        var shares = Enumerable.Range(0, Count).Select(_ => new List<Block>()).ToArray();
        var loads = new long[Count];
        foreach (var block in blocks.Where(chosen).OrderByDescending(block => block.Size.Volume))
        {
            var worker = Array.IndexOf(loads, loads.Min());
            shares[worker].Add(block);
            loads[worker] += block.Size.Volume;
        }

        return [.. shares.Select(share => share.ToArray())];
    }

    /// <summary>
    /// A job in which each worker, known by its number, goes through its share of some blocks or of all.
    /// </summary>
    public Action<int> Job(Action<int, Block> work, Block[][]? shares = null)
    {
        shares ??= Deal(_ => true);
        return worker =>
        {
            foreach (var block in shares[worker])
                work(worker, block);
        };
    }

    public void Run(Action<int> job) => workers.Run(job);

    public void Dispose() => workers.Dispose();
}
