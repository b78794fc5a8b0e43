using System.Runtime.InteropServices;
using Vklb.Blocks;
using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>
/// The last resort for cells that a step has lost, and the account of all that has been done to save cells.
/// </summary>
internal sealed class Repairs(Problem problem, Domain domain)
{
    /// <summary>
    /// Ahead of a dry front values fall until they underflow, and lose all precision first. Below this they are zero.
    /// </summary>
    private const double Vanishing = 1e-200;

    private readonly Law law = problem.Law;

    /// <summary>
    /// The cells that fell back, those that were floored, and the gain of each variable: in the kept steps.
    /// </summary>
    private readonly double[] kept = new double[2 + problem.Law.Variables];

    /// <summary>The same, with the step under way or only shown.</summary>
    private readonly double[] shown = new double[2 + problem.Law.Variables];

    public long FallbackCells => (long)shown[0];

    public long FlooredCells => (long)shown[1];

    public long KeptFlooredCells => (long)kept[1];

    /// <summary>The integral of what the floor has added to each variable.</summary>
    public double[] AddedByFloor => shown[2..];

    public double[] Save() => [.. kept, .. shown];

    public void Restore(ReadOnlySpan<double> saved)
    {
        saved[..kept.Length].CopyTo(kept);
        saved[kept.Length..].CopyTo(shown);
    }

    public void CountFallback(int cells) => shown[0] += cells;

    public void Keep() => shown.CopyTo(kept, 0);

    public void Discard() => kept.CopyTo(shown, 0);

    /// <summary>
    /// Raises lost cells of the new state to the floor, if there is one, and adds them to the tally. Every rank must
    /// call it. Returns the failure if some cell is beyond that.
    /// </summary>
    public InadmissibleStateException? Salvage(List<Cell> lost, Census census, double time, long step)
    {
        var u = new double[law.Variables];
        List<double> gains = [], failures = [];
        foreach (var cell in lost.OrderBy(domain.Cells.IndexOf))
        {
            var block = domain.BlockOf(cell)!;
            block.Other.Read(cell - block.Cells.Lower, u);
            if (Array.TrueForAll(u, value => Math.Abs(value) < Vanishing) && law.Fault(new double[u.Length]).Column < 0)
                Array.Clear(u);
            double[] raised = [.. u];
            if (problem.Scheme.Floor is { } floor && law.Fault(u).Column >= 0 && Floor.Raise(law, raised, floor))
            {
                gains.AddRange([domain.Cells.IndexOf(cell),
                    .. raised.Zip(u, (now, before) => (now - before) * problem.Grid.Volume(cell.X))]);
                raised.CopyTo(u, 0);
            }

            block.Other.Write(cell - block.Cells.Lower, u);
            if (census.Survey(u) is var survey && survey[0] < double.PositiveInfinity)
                census.Tally.Include(survey);
            else if (failures.Count == 0)
                failures.AddRange([domain.Cells.IndexOf(cell), .. u]);
        }

        foreach (var gain in InOrder(gains))
        {
            shown[1]++;
            for (var v = 0; v < u.Length; v++)
                shown[2 + v] += gain[1 + v];
        }

        return InOrder(failures) is [var first, ..]
            ? Failure(domain.Cells.At((long)first[0]), first[1..], time, step)
            : null;
    }

    /// <summary>
    /// All ranks' reports, each a cell's index and a state, in the order of the cells and so however the grid is cut.
    /// </summary>
    private double[][] InOrder(List<double> reports) =>
        [.. domain.Ranks.Gather<double>(CollectionsMarshal.AsSpan(reports))
            .ToArray().Chunk(law.Variables + 1).OrderBy(report => report[0])];

    private InadmissibleStateException Failure(Cell cell, double[] u, double time, long step)
    {
        var (quantity, text) = law.Explain(u);
        var position = problem.Grid.Center(cell);
        var indices = string.Join(", ", Enumerable.Range(0, law.Dimensions).Select(axis => cell[axis]));
        var message = FormattableString.Invariant(
            $"{text} at {problem.Grid.Describe(position)} (cell {indices}), t = {time:G6}, step {step}");
        return new(message, quantity, position, time);
    }
}
