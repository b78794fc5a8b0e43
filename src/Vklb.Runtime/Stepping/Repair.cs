using System.Runtime.InteropServices;
using Vklb.Blocks;
using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>
/// Mends the few cells that a step has rejected. Each round, every rank learns all the newly marked cells, falls back on
/// their faces, and judges again the cells that those faces touch. The rounds do not depend on how the grid is cut.
/// </summary>
internal sealed class Repair(Problem problem, Method method, Clock clock, Domain domain, PointMath math)
{
    /// <summary>Ahead of a dry front values fall until they underflow, and lose all precision first. Below this they are zero.</summary>
    private const double Vanishing = 1e-200;

    private readonly Law law = problem.Law;
    private readonly Fallback fallback = new(problem, method, clock, math);
    private readonly HashSet<Cell> marked = [];
    private readonly HashSet<Cell> touched = [];
    private readonly List<Cell> fresh = [];
    private readonly double[] u = new double[problem.Law.Variables];
    private readonly double[] floored = new double[problem.Law.Variables];

    /// <summary>For each cell that the floor raised in this step: its index, then what each variable gained.</summary>
    private readonly List<double> gains = [];

    private Cell? failed;

    public long FallbackCells { get; private set; }

    public long FlooredCells { get; private set; }

    /// <summary>The integral of what the floor has added to each variable.</summary>
    public double[] AddedByFloor { get; } = new double[problem.Law.Variables];

    public double[] Save() => [FallbackCells, FlooredCells, .. AddedByFloor];

    public void Restore(ReadOnlySpan<double> saved)
    {
        (FallbackCells, FlooredCells) = ((long)saved[0], (long)saved[1]);
        saved[2..].CopyTo(AddedByFloor);
    }

    /// <summary>Adds the mended cells to the tally, and returns the failure if some cell is beyond repair.</summary>
    public InadmissibleStateException? Run(List<Cell> rejected, Tally tally)
    {
        marked.Clear();
        gains.Clear();
        while (true)
        {
            fresh.Clear();
            fresh.AddRange(domain.Ranks.Gather<Cell>(CollectionsMarshal.AsSpan(rejected)));
            if (fresh.Count == 0)
                break;
            rejected.Clear();
            touched.Clear();
            FallbackCells += method.IsLimited ? fresh.Count : 0;
            foreach (var cell in fresh)
                Mark(cell);
            foreach (var cell in fresh)
                marked.Add(cell);
            foreach (var cell in touched)
                Judge(cell, rejected, tally);
        }

        fallback.Settle();
        if (method.Scheme.Floor is not null)
            CountGains();
        return Failure();
    }

    private Block? BlockOf(Cell cell) => domain[domain.Partition.BlockAt(cell)];

    private void Mark(Cell cell)
    {
        if (BlockOf(cell) is not null)
            touched.Add(cell);
        for (var side = 0; method.IsLimited && side < 2 * law.Dimensions; side++)
        {
            var (axis, direction) = (side / 2, side % 2 == 0 ? -1 : 1);
            var neighbour = cell.Moved(axis, direction);
            ReplaceFace(cell, axis, direction);
            if (domain.Periodic[axis] || domain.Cells.Contains(neighbour))
                ReplaceFace(domain.Image(neighbour), axis, -direction);
        }
    }

    private void ReplaceFace(Cell cell, int axis, int direction)
    {
        if (BlockOf(cell) is not { } block || block.IsSolid(cell - block.Cells.Lower) || marked.Contains(cell))
            return;
        fallback.ReplaceFace(block, cell - block.Cells.Lower, axis, direction);
        touched.Add(cell);
    }

    private void Judge(Cell cell, List<Cell> rejected, Tally tally)
    {
        var block = BlockOf(cell)!;
        var (local, isMarked) = (cell - block.Cells.Lower, marked.Contains(cell));
        if (method.IsLimited)
            fallback.Restream(block, local, isMarked);
        var isSuspect = !isMarked && fallback.IsSuspect(block, local);
        block.Other.Read(local, u);
        if (isMarked)
        {
            LastResort(cell);
            block.Other.Write(local, u);
        }

        if (math.Survey(u) is var survey && survey[0] < double.PositiveInfinity && !isSuspect)
            tally.Include(survey);
        else if (!isMarked)
            rejected.Add(cell);
        else if (failed is not { } first || domain.Cells.IndexOf(cell) < domain.Cells.IndexOf(first))
            failed = cell;
    }

    private void LastResort(Cell cell)
    {
        floored.AsSpan().Clear();
        if (Array.TrueForAll(u, value => Math.Abs(value) < Vanishing) && law.Fault(floored).Column < 0)
            u.AsSpan().Clear();

        u.CopyTo(floored, 0);
        if (method.Scheme.Floor is not { } floor || law.Fault(u).Column < 0 || !Floor.Raise(law, floored, floor))
            return;
        gains.Add(domain.Cells.IndexOf(cell));
        for (var v = 0; v < u.Length; v++)
            gains.Add(floored[v] - u[v]);
        floored.CopyTo(u, 0);
    }

    /// <summary>Sums in the order of the cells, so that the totals too have the same bits however the grid is cut.</summary>
    private void CountGains()
    {
        var all = domain.Ranks.Gather<double>(CollectionsMarshal.AsSpan(gains));
        foreach (var gain in all.IsEmpty ? [] : all.ToArray().Chunk(u.Length + 1).OrderBy(gain => gain[0]).ToArray())
        {
            FlooredCells++;
            for (var v = 0; v < u.Length; v++)
                AddedByFloor[v] += gain[v + 1] * problem.Grid.CellVolume;
        }
    }

    private InadmissibleStateException? Failure()
    {
        if (failed is { } own)
            BlockOf(own)!.Other.Read(own - BlockOf(own)!.Cells.Lower, u);
        var all = domain.Ranks.Gather<double>(failed is { } found ? (double[])[domain.Cells.IndexOf(found), .. u] : []);
        if (all.IsEmpty)
            return null;

        var first = all.ToArray().Chunk(u.Length + 1).MinBy(report => report[0])!;
        var (cell, (quantity, text), time) = (domain.Cells.At((long)first[0]), law.Explain(first.AsSpan(1)),
            clock.Reached + clock.StepLength);
        var (position, indices) = (problem.Grid.Center(cell),
            string.Join(", ", Enumerable.Range(0, law.Dimensions).Select(axis => cell[axis])));
        var message = FormattableString.Invariant(
            $"{text} at {problem.Grid.Describe(position)} (cell {indices}), t = {time:G6}, step {clock.Steps + 1}");
        return new(message, quantity, position, time);
    }
}
