using System.Text.Json;
using Vklb.Cli.Cases;
using Vklb.Cli.Runs;
using Vklb.Cli.Solutions;
using Vklb.Stepping;

namespace Vklb.Cli.Output;

/// <summary>The figures of a run, for summary.json and for the console.</summary>
/// <param name="Status">done, paused, interrupted or failed.</param>
internal sealed record Summary(
    Case Case, Solver Solver, Journal Journal, string Status, double[] Totals, Error[]? Errors, double PeakMemory)
{
    private double Rate =>
        Journal.SteppingSeconds > 0
            ? Solver.Clock.Steps * (double)Case.Problem.Grid.Size.Volume / Journal.SteppingSeconds
            : 0;

    public static string Describe(Scheme scheme) =>
        $"{Name(scheme.Equilibrium)}, omega = {(object?)scheme.Omega ?? "limited"}, cfl = {scheme.Cfl}"
        + (scheme.Split ? ", split" : "")
        + (scheme is { Equilibrium: Equilibrium.Weighted, Omega: not null } ? $", c = {scheme.C}, k = {scheme.K}" : "")
        + (scheme.LatticeSpeed is { } speed ? $", lattice_speed = {speed}" : "");

    public static string Name(Enum? value) => $"{value}".ToLowerInvariant();

    public void Print(TextWriter results)
    {
        var (cells, scheme) = (string.Join(" x ", Case.Problem.Grid.Cells), Describe(Solver.Method.Scheme));
        results.WriteLine(
            $"{Case.Name}: t = {Solver.Clock.Time:G10} after {Solver.Clock.Steps} steps on {cells} cells ({scheme})");
        results.WriteLine(
            $"  {Journal.SteppingSeconds:G3} s of stepping, {Rate / 1e6:F1} million cell updates a second");
        if (Solver.Repairs.FallbackCells > 0)
            results.WriteLine($"  {Solver.Repairs.FallbackCells} cell updates fell back to first order");
        if (Solver.Repairs.FlooredCells > 0)
            results.WriteLine($"  {Solver.Repairs.FlooredCells} cell updates were raised to the floor");
        foreach (var error in Errors?.Where((error, i) => i == 0 || Case.Exact!.Written.Contains(error.Name)) ?? [])
            results.WriteLine($"  {error.Name} error: l1 = {error.L1:0.0000e+00}, l2 = {error.L2:0.0000e+00}");
    }

    public void Write(Stream stream, InadmissibleStateException? failure)
    {
        using var json = new Utf8JsonWriter(stream, new() { Indented = true, NewLine = "\n" });
        void Number(string name, double? value)
        {
            if (value is { } number && double.IsFinite(number))
                json.WriteNumber(name, number);
            else
                json.WriteNull(name);
        }

        void Object(string name, Action body)
        {
            json.WriteStartObject(name);
            body();
            json.WriteEndObject();
        }

        var (law, scheme) = (Case.Problem.Law, Solver.Method.Scheme);
        void EachVariable(Action<string, int> write) =>
            law.Conserved.Index().ToList().ForEach(each => write(each.Item.Name, each.Index));

        json.WriteStartObject();
        json.WriteString("case", Case.Name);
        json.WriteString("model", Case.Settings.Required("model").Text().Trim());
        json.WriteString("status", Status);
        if (failure is not null)
            json.WriteString("failure", failure.Message);
        Number("steps", Solver.Clock.Steps);
        Number("time", Solver.Clock.Time);
        Number("cells", Case.Problem.Grid.Size.Volume);
        json.WritePropertyName("shape");
        json.WriteRawValue($"[{string.Join(", ", Case.Problem.Grid.Cells)}]");
        Number("threads", Solver.Threads);
        Number("ranks", Solver.Domain.Ranks.Count);
        Number("vector_bits", Solver.VectorBits);
        Number("stepping_seconds", Journal.SteppingSeconds);
        Number("cell_updates_per_second", Rate);
        Number("peak_memory_bytes", PeakMemory);
        Object("scheme", () =>
        {
            json.WriteString("equilibrium", Name(scheme.Equilibrium));
            if (scheme.Omega is null)
                json.WriteString("omega", "limited");
            else
                Number("omega", scheme.Omega);
            Number("cfl", scheme.Cfl);
            json.WriteBoolean("split", scheme.Split);
            Number("c", Solver.Method.Share);
            Number("k", scheme is { Equilibrium: Equilibrium.Weighted, Omega: not null } ? scheme.K : null);
            Number("lattice_speed", scheme.LatticeSpeed);
            Number("floor", scheme.Floor);
        });
        Number("fallback_cells", Solver.Repairs.FallbackCells);
        if (scheme.Floor is not null)
        {
            Number("floored_cells", Solver.Repairs.FlooredCells);
            Object("added_by_floor", () => EachVariable((name, v) => Number(name, Solver.Repairs.AddedByFloor[v])));
        }

        Object("totals", () => EachVariable((name, v) => Object(name, () =>
        {
            Number("initial", Journal.History[0][1 + v]);
            Number("final", Totals[v]);
        })));
        if (Errors is not null)
        {
            Object("errors", () => Array.ForEach(Errors, error => Object(error.Name, () =>
            {
                Number("l1", error.L1);
                Number("l2", error.L2);
            })));
        }

        json.WriteEndObject();
        json.Flush();
        stream.WriteByte((byte)'\n');
    }
}
