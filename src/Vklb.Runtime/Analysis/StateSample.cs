using System.Runtime.CompilerServices;
using Vklb.Blocks;

namespace Vklb.Analysis;

/// <summary>
/// A few different states out of many: those with the least and greatest of each variable, and those with the least
/// hashes, which are a fair draw. The choice does not depend on the order in which they are offered.
/// </summary>
internal sealed class StateSample(int variables)
{
    private const int Drawn = 8;

    private readonly double[]?[] extremes = new double[2 * variables][];
    private readonly SortedList<ulong, double[]> drawn = [];
    private ulong threshold = ulong.MaxValue;

    /// <summary>A state with every variable moved a little, since one at rest can pass a test by luck.</summary>
    public static double[] Disturbed(double[] u)
    {
        var size = u.Max(Math.Abs) is > 0 and var largest ? largest : 1;
        return [.. u.Select((value, v) => value + (0.01 * (v + 1) * (value != 0 ? Math.Abs(value) : size)))];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Offer(ReadOnlySpan<double> u)
    {
        var hash = Hash(u);
        for (var i = 0; i < extremes.Length; i++)
        {
            var (held, v) = (extremes[i], i / 2);
            if (held is null)
                extremes[i] = u.ToArray();
            else if (u[v] == held[v] ? hash < Hash(held) : u[v] < held[v] == (i % 2 == 0))
                u.CopyTo(held);
        }

        if (hash >= threshold || drawn.ContainsKey(hash))
            return;
        drawn.Add(hash, u.ToArray());
        if (drawn.Count > Drawn)
        {
            threshold = drawn.GetKeyAtIndex(Drawn);
            drawn.RemoveAt(Drawn);
        }
    }

    /// <summary>The sample of all ranks' states.</summary>
    public double[][] Gather(IRanks ranks)
    {
        foreach (var state in ranks.Gather<double>([.. States().SelectMany(state => state)]).ToArray().Chunk(variables))
            Offer(state);
        return States();
    }

    private static ulong Hash(ReadOnlySpan<double> u)
    {
        var hash = 0UL;
        foreach (var value in u)
        {
            hash = (hash ^ BitConverter.DoubleToUInt64Bits(value + 0.0)) * 0x9E3779B97F4A7C15;
            hash ^= hash >> 32;
        }

        return hash;
    }

    private double[][] States() =>
        [.. extremes.OfType<double[]>().Concat(drawn.Values).DistinctBy(state => Hash(state))];
}
