using Vklb.Cli.Cases;
using Vklb.Cli.Output;
using Vklb.Cli.Plots;
using Vklb.Stepping;

namespace Vklb.Cli.Runs;

/// <summary>
/// Takes the gauges' readings. Every rank makes the same calls. Ranks pass on their cells' states and not their shares
/// of the sums, so the readings round alike on any number of them.
/// </summary>
internal sealed class GaugeRecorder(Case subject, Solver solver, string folder) : IDisposable
{
    private readonly Gauge[] gauges = subject.Output.Gauges;
    private readonly double[] columns = new double[subject.Problem.Law.Columns.Length];
    private readonly double[] row = new double[1 + (subject.Output.Gauges.Length * subject.Problem.Law.Columns.Length)];
    private readonly double[] states =
        new double[subject.Output.Gauges.Sum(gauge => gauge.Stencil.Length) * subject.Problem.Law.Variables];

    private GaugeTable? table;

    /// <summary>Starts the table, or cuts it back to the last step that the run has.</summary>
    public void Open(Action<string> note)
    {
        if (gauges.Length > 0 && solver.Domain.Ranks.Rank == 0)
            table = GaugeTable.Open(folder, subject, solver.Clock.Time, note);
    }

    /// <summary>Adds a row for the time that the run shows, unless there is one.</summary>
    public void Record()
    {
        if (gauges.Length == 0)
            return;
        CollectStates();
        if (table is null || table.LastTime >= solver.Clock.Time)
            return;

        var law = subject.Problem.Law;
        var state = states.AsSpan();
        Array.Clear(row);
        row[0] = solver.Clock.Time;
        foreach (var (g, gauge) in gauges.Index())
        {
            foreach (var (_, weight) in gauge.Stencil)
            {
                law.Expand(state[..law.Variables], columns);
                state = state[law.Variables..];
                for (var c = 0; c < columns.Length; c++)
                    row[1 + (g * columns.Length) + c] += weight * columns[c];
            }
        }

        table.Add(row);
    }

    /// <summary>Puts the rows on the disk. A checkpoint must never be ahead of them.</summary>
    public void Save() => table?.Save();

    public void Draw()
    {
        if (table is not null)
            GaugePlot.Draw(Path.Combine(folder, "gauges.png"), subject, table);
    }

    public void Dispose() => table?.Dispose();

    private void CollectStates()
    {
        var (own, variables) = (solver.OwnCells, subject.Problem.Law.Variables);
        var rest = states.AsSpan();
        rest.Fill(double.NegativeInfinity);
        foreach (var gauge in gauges)
        {
            foreach (var (cell, _) in gauge.Stencil)
            {
                if (own.Contains(cell))
                    solver.Read(cell, 1, rest[..variables]);
                rest = rest[variables..];
            }
        }

        solver.Domain.Ranks.Max(states);
    }
}
