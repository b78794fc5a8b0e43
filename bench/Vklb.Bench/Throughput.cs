using Vklb.Cli.Laws;

namespace Vklb.Bench;

/// <summary>Update rates, all in million cells a second.</summary>
internal static class Throughput
{
    private static readonly string[] Names = ["default", "weighted, ω = 1", "monotone, ω = 1"];
    private static readonly string[][] Each = [Workload.Default, Workload.Weighted, Workload.Monotone];

    public static void Schemes(Report report)
    {
        report.Table("Million cell updates a second, one thread", ["law", "grid", .. Names, "centered, ω = 1.2"]);
        foreach (var law in LawCatalog.BuiltIn.Keys)
        {
            foreach (var (dimensions, cells) in new[] { (1, 65536), (2, 1024), (3, 100) })
            {
                string[][] schemes = [.. Each, ["scheme.equilibrium=centered", "scheme.omega=1.2"]];
                report.Row([law, Size(dimensions, cells),
                    .. Workload.Rates([.. schemes.Select(scheme => new Workload(law, dimensions, cells, scheme))]).Cast<object>()]);
            }
        }
    }

    public static void Grids(Report report)
    {
        (int Dimensions, int Cells)[] grids = [(2, 128), (2, 256), (2, 512), (2, 1024), (2, 2048), (2, 4096), (3, 256)];
        report.Table(
            "Euler by grid, one thread", ["scheme", .. grids.Select(grid => Size(grid.Dimensions, grid.Cells)), "4096² over 1024²"]);
        foreach (var (name, scheme) in Names.Zip(Each))
        {
            double[] rates = [.. grids.GroupBy(grid => grid.Dimensions).SelectMany(
                group => Workload.Rates([.. group.Select(grid => new Workload("euler", grid.Dimensions, grid.Cells, scheme))]))];
            report.Row([name, .. rates.Cast<object>(), rates[5] / rates[3]]);
        }
    }

    public static void Threads(Report report) =>
        Compare(report, "Euler at 1024² by threads", ["1 thread", "2 threads", "ratio"], rates => [rates[1] / rates[0]], scheme =>
            [.. Enumerable.Range(1, 2).Select(threads => Workload.Gas(scheme) with { Machine = new(threads) })]);

    public static void Vectors(Report report) =>
        Compare(report, "Euler at 1024² by vector width", ["512 bits", "256", "128", "scalar", "256 over 512", "512 over scalar"],
            rates => [rates[1] / rates[0], rates[0] / rates[3]], scheme =>
            [.. Enumerable.Range(0, 4).Select(halvings => Workload.Gas(scheme) with { Machine = new(1, 512 >> halvings) })]);

    public static void Outflow(Report report) =>
        Compare(report, "Euler at 512² by boundary", ["periodic", "outflow", "outflow's share of a step, %"],
            rates => [100 * (1 - (rates[1] / rates[0]))], scheme =>
            [Workload.Gas(scheme, 512), Workload.Gas([.. scheme, "boundary={}"], 512)]);

    public static string Size(int dimensions, int cells) => $"{cells}{dimensions switch { 1 => "", 2 => "²", _ => "³" }}";

    private static void Compare(
        Report report, string title, string[] header, Func<double[], object[]> ratios, Func<string[], Workload[]> workloads)
    {
        report.Table(title, ["scheme", .. header]);
        foreach (var (name, scheme) in Names.Zip(Each))
        {
            var rates = Workload.Rates(workloads(scheme));
            report.Row([name, .. rates.Cast<object>(), .. ratios(rates)]);
        }
    }
}
