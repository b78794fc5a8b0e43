using System.Runtime.CompilerServices;
using Vklb.Blocks;

namespace Vklb.Stepping;

/// <summary>Is given consecutive cells along x, with the numbers of each cell together.</summary>
internal delegate void RunVisitor(Cell first, int count, Span<double> values);

/// <summary>
/// The integral of each conserved variable, and the least value of each of the law's columns, over the fluid cells.
/// </summary>
internal sealed record Measures(double[] Totals, double[] Least);

/// <summary>This part reads a run, and saves and restores it.</summary>
internal sealed partial class Solver
{
    /// <summary>
    /// The numbers that a cell needs to go on: its block's two fields, then the streamed populations.
    /// </summary>
    public int RecordLength => Domain.Shape.Runs * (2 + Domain.Blocks[0].Streamed.Length);

    public Box OwnCells => Domain.Partition.CellsOfRank(Domain.Ranks.Rank);

    /// <summary>The states at the run's time of cells along x within one of this rank's blocks.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(Cell first, int count, Span<double> states)
    {
        ObjectDisposedException.ThrowIf(arena.IsClosed, this);
        var (block, p, fraction) = (Domain.BlockOf(first)!, Law.Variables, Clock.Fraction);
        Span<double> before = stackalloc double[p];
        for (var i = 0; i < count; i++)
        {
            var cell = first.Moved(0, i) - block.Cells.Lower;
            var u = states.Slice(i * p, p);
            block.State.Read(cell, u);
            if (fraction == 1)
                continue;
            block.Other.Read(cell, before);
            for (var v = 0; v < p; v++)
                u[v] = before[v] + (fraction * (u[v] - before[v]));
        }
    }

    /// <summary>
    /// Shows rank 0 the states of a box of the grid, in order and a run at a time. Every rank must call it.
    /// </summary>
    public void Visit(Box box, RunVisitor visit) => Collect(box, Law.Variables, Read, visit, 0);

    /// <summary>Shows this rank the states of its own cells.</summary>
    public void VisitOwn(RunVisitor visit) => Collect(OwnCells, Law.Variables, Read, visit, Domain.Ranks.Rank);

    /// <summary>Every rank must call it, and gets the result.</summary>
    public Measures Measure()
    {
        var (p, columns) = (Law.Variables, new double[Law.Columns.Length]);
        double[] sums = new double[p], lost = new double[p], least = [.. columns.Select(_ => double.PositiveInfinity)];
        VisitOwn([MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, count, states) =>
        {
            var block = Domain.BlockOf(first)!;
            for (var i = 0; i < count; i++)
            {
                if (block.IsSolid(first.Moved(0, i) - block.Cells.Lower))
                    continue;
                Law.Expand(states.Slice(i * p, p), columns);
                var volume = Problem.Grid.MeanArea(first.X + i);
                for (var c = 0; c < columns.Length; c++)
                    least[c] = Math.Min(least[c], columns[c]);
                for (var v = 0; v < p; v++)
                {
                    // Neumaier's summation: a total must show a drift of 10⁻¹² on any grid.
                    var (term, sum) = (columns[v] * volume, sums[v] + (columns[v] * volume));
                    lost[v] += Math.Abs(sums[v]) >= Math.Abs(term) ? sums[v] - sum + term : term - sum + sums[v];
                    sums[v] = sum;
                }
            }
        });

        double[] own = [.. sums.Zip(lost, (sum, rest) => sum + rest), .. least];
        var all = Domain.Ranks.Gather<double>(own).ToArray().Chunk(own.Length).ToArray();
        return new(
            [.. sums.Select((_, v) => all.Sum(rank => rank[v]) * Problem.Grid.CellVolume)],
            [.. least.Select((_, c) => all.Min(rank => rank[p + c]))]);
    }

    /// <summary>All that a checkpoint needs beside the cells' records.</summary>
    public double[] Save() => [.. Clock.Save(), .. Repairs.Save(), .. scheme.Save()];

    /// <summary>Shows rank 0 the record of every cell, in order. Every rank must call it.</summary>
    public void SaveRecords(RunVisitor write) =>
        Collect(Domain.Cells, RecordLength,
            (first, count, records) => MoveRecords(first, count, records, restore: false), write, 0);

    /// <summary>Goes back to a saved state, asking for the records of this rank's cells only.</summary>
    public void Restore(double[] saved, RunVisitor read)
    {
        var repairs = Repairs.Save().Length;
        Clock.Restore(saved);
        Repairs.Restore(saved.AsSpan(Clock.Numbers, repairs));
        scheme.Restore(saved.AsSpan(Clock.Numbers + repairs), () => Collect(
            OwnCells, RecordLength, read,
            (first, count, records) => MoveRecords(first, count, records, restore: true), Domain.Ranks.Rank));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveRecords(Cell first, int count, Span<double> records, bool restore)
    {
        var block = Domain.BlockOf(first)!;
        for (var i = 0; i < count; i++)
        {
            var cell = first.Moved(0, i) - block.Cells.Lower;
            for (var part = 0; part < 2 + block.Streamed.Length; part++, records = records[Domain.Shape.Runs..])
            {
                var field = part == 0 ? block.State : part == 1 ? block.Other : block.Streamed[part - 2];
                if (restore)
                    field.Write(cell, records);
                else if (part > 1 && block.IsSolid(cell))
                    records[..Domain.Shape.Runs].Clear();
                else
                    field.Read(cell, records);
            }
        }
    }

    private void Collect(Box box, int width, RunVisitor produce, RunVisitor consume, int consumer)
    {
        var (rank, buffer) = (Domain.Ranks.Rank, Array.Empty<double>());
        foreach (var cells in Domain.Runs(box).Where(cells => rank == consumer || rank == cells.Rank))
        {
            if (buffer.Length < cells.Count * width)
                buffer = new double[cells.Count * width];
            var values = buffer.AsSpan(0, cells.Count * width);
            if (cells.Rank == rank)
                produce(cells.First, cells.Count, values);
            if (cells.Rank != consumer)
                Domain.Ranks.SendToRoot(cells.Rank, values);
            if (rank == consumer)
                consume(cells.First, cells.Count, values);
        }
    }
}
