using Vklb.Analysis;
using Vklb.Cli.Cases;
using Vklb.Cli.Output;
using Vklb.Cli.Plots;

namespace Vklb.Cli.Commands;

internal static class StabilityCommand
{
    private const int CflSteps = 20;
    private const int ShareSteps = 10;

    public static void Execute(CaseRequest request, Terminal terminal)
    {
        var subject = CaseReader.Read(request, terminal.Machine);
        using var solver = subject.Start(terminal.Machine);
        using var folder = new ResultsFolder(subject, request);
        var (scheme, analysis) = (solver.Method.Scheme, new VonNeumann(subject.Problem.Law, solver.InitialStates));
        var report = analysis.Report(scheme);

        terminal.Results.WriteLine(
            $"{subject.Name}: {Summary.Describe(scheme)}, about {solver.InitialStates.Length} of its initial states");
        if (solver.Method.IsLimited)
            terminal.Results.WriteLine("The limited scheme is not linear. This is the analysis of omega = 1, to which it falls at a jump.");
        var verdict = scheme.Equilibrium != Equilibrium.Weighted ? ", for weighted"
            : scheme.C <= report.LargestC + 1e-12 ? ": holds" : ": fails";
        terminal.Table(
        [
            ["growth per step", $"{report.Growth:F4} ({(report.IsStable ? "stable" : "unstable")})"],
            ["largest stable cfl", report.LargestStableCfl > 0 ? $"{report.LargestStableCfl:F3}" : "none from 0.05 to 1"],
            ["subcharacteristic condition", report.IsSubcharacteristic ? "holds" : "fails"],
            ["monotone (Bouchut)", report.IsMonotone ? "yes" : "no"],
            ["bound on c", $"c <= (1 - cfl)/2 = {report.LargestC:G4}{verdict}"],
        ]);
        Plot(folder["stability.png"], subject.Name, scheme with { LatticeSpeed = null }, analysis);
        terminal.Results.WriteLine($"plot in {folder["stability.png"]}");
    }

    /// <summary>Growth over cfl and c. Only the weighted equilibrium has a c to choose, so the others get a line.</summary>
    private static void Plot(string path, string name, Scheme scheme, VonNeumann analysis)
    {
        double[] cfls = [.. Enumerable.Range(1, CflSteps).Select(i => (double)i / CflSteps)];
        var title = $"{name}: {Summary.Name(scheme.Equilibrium)}, ω = {scheme.Omega ?? 1}";
        if (scheme.Equilibrium != Equilibrium.Weighted)
        {
            Charts.Lines(path, title, [new("cfl", "growth per step",
                [new("", cfls, [.. cfls.Select(cfl => Math.Round(analysis.RoughGrowth(scheme with { Cfl = cfl }), 6))])])]);
            return;
        }

        const double Step = 0.025;
        double[] growth = [.. Enumerable.Range(0, ShareSteps + 1)
            .SelectMany(j => cfls.Select(cfl => analysis.RoughGrowth(scheme with { Cfl = cfl, C = j * Step })))];
        Interval across = new(0.5 / CflSteps, 1 + (0.5 / CflSteps)), up = new(-Step / 2, (ShareSteps + 0.5) * Step);
        double[] unstable = [.. growth.Select(value => value > VonNeumann.Neutral ? value : double.NaN)];
        Charts.HeatMaps(path, title + " (grey is stable)", new Map(
            "cfl", "c", "growth per step", across, up, CflSteps, unstable, new(1, Math.Max(1.001, growth.Max())))
        { IsToScale = false });
    }
}
