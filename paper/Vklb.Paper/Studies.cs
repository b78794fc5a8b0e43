using Vklb.Cli.Cases;
using Vklb.Cli.Output;
using Vklb.Cli.Plots;

namespace Vklb.Paper;

/// <summary>
/// The paper's numerical studies. Each built-in case states the paper's scheme, so a study changes only what it varies.
/// </summary>
internal sealed class Studies(string folder) : MarkdownReport(folder)
{
    private static readonly string[] Equilibria = ["centered", "upwind", "weighted"];
    private static readonly string[] Water = ["dam-break", "hydraulic", "compression"];
    private static readonly string[] Tubes = ["sod", "leblanc", "sonic"];

    public void Profiles()
    {
        Table("l1 error of the first variable", ["case", .. Equilibria]);
        foreach (var name in Water.Concat(Tubes).Append("brio-wu"))
        {
            Result[] results = [.. Equilibria.Select(equilibrium => Result.Of(equilibrium, With(name, equilibrium)))];
            Row([name, .. results.Select(result => result.Outcome)]);
            Draw($"{name}.png", name, results);
        }

        Result[] hump = [.. Enumerable.Range(0, 5)
            .Select(i => Result.Of($"t = {2 * i}", new CaseRequest("hump").With($"time.end={2 * i}")))];
        Charts.Lines(At("hump.png"), "hump",
            [new("x", "height", [.. hump.Select(result => result.Picture.Profile(0, result.Label))])]);
        Line($"\nThe hump leaves a mean residue of {hump[^1].Outcome} at t = 8.");
    }

    public void UpwindSweeps()
    {
        Sweep(["hydraulic", "compression", "brio-wu"], [0.1, 0.2, 0.3, 0.4, 0.45, 0.5, 0.6, 0.7, 0.8, 0.9]);

        // These are the paper's 0.05 to 0.30, halved like every cfl in 2D.
        Sweep(["entropy-wave", "vortex"], [0.025, 0.05, 0.075, 0.1, 0.125, 0.15]);

        void Sweep(string[] names, double[] cfls)
        {
            Table("l1 error of upwind by cfl", ["case", .. cfls.Select(cfl => $"{cfl}")]);
            foreach (var name in names)
            {
                var request = With(
                    name, "upwind") with
                { Cells = name switch { "brio-wu" => 512, "entropy-wave" or "vortex" => 64, _ => null } };
                Row([name, .. cfls.Select(cfl => Result.Of("", request.With($"scheme.cfl={cfl}")).Outcome)]);
            }
        }
    }

    public void Omega()
    {
        double[] omegas = [1, 1.1, 1.2, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8];
        Table("l1 error by ω", ["case", "equilibrium", .. omegas.Select(omega => $"{omega}")]);
        foreach (var name in new[] { "sod", "brio-wu" })
        {
            foreach (var equilibrium in new[] { "centered", "weighted" })
            {
                Result[] results =
                    [.. omegas.Select(omega => Result.Of(
                        $"ω = {omega}", With(name, equilibrium).With($"scheme.omega={omega}")))];
                Row([name, equilibrium, .. results.Select(result => result.Outcome)]);
                Draw($"omega-{name}-{equilibrium}.png", $"{name}, {equilibrium}",
                    [.. results.Where((_, i) => i % 2 == 0)]);
            }
        }
    }

    public void NoDiffusion()
    {
        Table("weighted with and without c: l1 error (total variation)", "case", "c = 0.05", "c = 0");
        foreach (var name in Water.Concat(Tubes).Append("brio-wu"))
        {
            Result[] results =
                [Result.Of("c = 0.05", new(name)), Result.Of("c = 0", new CaseRequest(name).With("scheme.c=0"))];
            static double Variation(double[] values) => values.Zip(values[1..], (a, b) => Math.Abs(a - b)).Sum();
            Row([name, .. results.Select(result => result.Error is null
                ? result.Outcome
                : $"{result.Outcome} ({Variation(result.Picture.Column(0)):F2})")]);
            Draw($"c-{name}.png", name, results);
        }
    }

    public void Convergence()
    {
        Table("Error on the finest grid (order from the coarsest to it)", ["case", "norm", "cells", .. Equilibria]);
        Charts.LogLog(At("convergence-water.png"), "Shallow water",
            [.. Water.Select(name => Converge(name, 64, 4096))]);
        Charts.LogLog(At("convergence-tubes.png"), "Shock tubes",
            [Converge("sod", 128, 8192), Converge("leblanc", 512, 16384), Converge("sonic", 128, 8192)]);
        Charts.LogLog(
            At("convergence-smooth.png"), "Smooth flow at ω = 2",
            [Converge("entropy-wave", 64, 512), Converge("vortex", 64, 1024)]);
    }

    public void OrszagTang(int cells)
    {
        var request = new CaseRequest("orszag-tang") { Cells = cells }.With("output.plot=['density','pressure']");
        Result[] results =
        [
            Result.Of("centered", request.With("scheme.equilibrium=centered", "scheme.cfl=0.6")),
            Result.Of("weighted, c = 0.05", request),
            Result.Of("weighted, c = 0, k = 2", request.With("scheme.c=0", "scheme.k=2")),
        ];
        Table($"Orszag–Tang at {cells}²", "scheme", "steps", "l1 error of density");

        // With c = 0 the case's own k = 1 is antidiffusive along the diagonals, and fails on fine grids.
        foreach (var result in results.Append(Result.Of("weighted, c = 0, k = 1", request.With("scheme.c=0"))))
            Row(result.Label, $"{result.Steps}", result.Outcome);
        foreach (var (index, name) in new[] { (0, "density"), (1, "pressure") })
            Charts.HeatMaps(At($"orszag-tang-{name}.png"), string.Join("  |  ", results.Select(result => result.Label)),
                [.. results.Select(result => result.Picture.Map(index, results[^1].Picture.Ranges[index]))]);

        // The line x = 0.75 runs between two columns of cells.
        static Curve Slice(string label, int rows, Func<int, double, double> at) =>
            new(label, [.. Enumerable.Range(0, rows).Select(j => (j + 0.5) / rows)],
                [.. Enumerable.Range(0, rows).Select(j => (at(j, 0.7499) + at(j, 0.7501)) / 2)]);
        var (reference, sample) = (CaseReader.Read(request, new()).Exact!, new double[1]);
        double Reference(int row, double x)
        {
            reference.Sample(new(x, (row + 0.5) / 512), 0.5, sample);
            return sample[0];
        }

        var slices = results.Select(result => (result.Label, Map: result.Picture.Map(0, default)))
            .Select(each => Slice(each.Label, each.Map.Values.Length / each.Map.Columns,
                (row, x) => each.Map.Values[(row * each.Map.Columns) + (int)(x * each.Map.Columns)]));
        Charts.Lines(At("orszag-tang-slice.png"), "Orszag-Tang at x = 0.75",
            [new("y", "density", [.. slices, Slice("Athena++", 512, Reference) with { IsSolution = true }])]);
    }

    private static CaseRequest With(string name, string equilibrium) =>
        new CaseRequest(name).With([$"scheme.equilibrium={equilibrium}", .. (name, equilibrium) is ("brio-wu", "upwind")
            ? ["scheme.cfl=0.45"]
            : Array.Empty<string>()]);

    /// <summary>A scheme that fails on one grid is not tried on finer ones.</summary>
    private Panel Converge(string name, int coarsest, int finest)
    {
        var isSmooth = name is "entropy-wave" or "vortex";
        int[] sizes =
            [.. Enumerable.Range(0, 16).Select(doublings => coarsest << doublings).TakeWhile(size => size <= finest)];
        Curve[] curves =
        [
            .. Equilibria.Select(equilibrium =>
                (Label: equilibrium,
                    Errors: sizes.Select(size => Result.Of("", With(name, equilibrium) with { Cells = size }).Error)
                    .TakeWhile(error => error is not null).Select(error => isSmooth ? error!.L2 : error!.L1).ToArray()))
                .Select(each => new Curve(
                    each.Label, [.. sizes.Take(each.Errors.Length).Select(size => (double)size)], each.Errors)),
        ];
        Row(
        [
            name, isSmooth ? "l2" : "l1", $"{coarsest} to {finest}",
            .. curves.Select(curve => curve.Y.Length < sizes.Length
                ? $"fails at {sizes[curve.Y.Length]}"
                : $"{curve.Y[^1]:0.00e+0} ({Math.Log(curve.Y[0] / curve.Y[^1], (double)finest / coarsest):F2})"),
        ]);
        return new("cells", $"{name}: {(isSmooth ? "l2" : "l1")} error",
            [.. curves.Where(curve => curve.Y.Length > 0)]);
    }

    /// <summary>
    /// A panel for each plotted variable, with the runs that finished. A gas gets its internal energy too.
    /// </summary>
    private void Draw(string file, string title, Result[] results)
    {
        results = [.. results.Where(result => result.Error is not null)];
        var first = results[0].Picture;
        List<Panel> panels = [.. first.Names.Select((name, i) =>
            new Panel("x", name,
                [.. results.Select(result => result.Picture.Profile(i, result.Label))
                    .Append(first.Solution(i)).OfType<Curve>()]))];
        if (title == "leblanc")
            panels.Add(new("x", "internal energy", [.. panels[0].Curves.Zip(
                panels[2].Curves, (density, pressure) =>
                    density with { Y = [.. density.Y.Zip(pressure.Y, (rho, p) => 1.5 * p / rho)] })]));
        Charts.Lines(At(file), title, panels);
    }
}
