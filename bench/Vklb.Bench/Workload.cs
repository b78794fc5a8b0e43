using System.Diagnostics;
using Vklb.Cli.Cases;
using Vklb.Stepping;

namespace Vklb.Bench;

/// <summary>A periodic problem of a law on a square or cubic grid, under a scheme.</summary>
internal sealed record Workload(string Law, int Dimensions, int Cells, string[] Changes)
{
    public static readonly string[] Default = [];
    public static readonly string[] Monotone = ["scheme.equilibrium=monotone", "scheme.omega=1"];
    public static readonly string[] Weighted = ["scheme.equilibrium=weighted", "scheme.omega=1"];
    public static readonly string[] PaperMhd = [.. Weighted, "scheme.cfl=0.45", "scheme.k=1", "parameters.cleaning=6"];

    private const int Rounds = 5;

    /// <summary>
    /// Just after a jump, Λ changes at most steps, which costs the default scheme half as much again. A large grid makes so few steps
    /// in a window that it would be timed on those alone.
    /// </summary>
    private const int UntimedSteps = 24;

    private static readonly TimeSpan Window = TimeSpan.FromSeconds(0.4);

    public Machine Machine { get; init; } = new(Threads: 1);

    public double Volume => Math.Pow(Cells, Dimensions);

    public CaseRequest Request => new(Law == "mhd" ? "orszag-tang" : Path.Combine(AppContext.BaseDirectory, "cases", "blast.toml"))
    {
        DefaultScheme = true,
        Changes =
        [
            $"model={Law}", "time.end=1000", "exact={}", "boundary={}", "parameters={}", "output.formats=[]", "checkpoint.enabled=false",
            $"grid={{lower={Each(Law == "mhd" ? 0 : -0.5)},upper={Each(Law == "mhd" ? 1 : 0.5)},cells={Each(Cells)}}}",
            .. "xyz"[..Dimensions].Select(axis => $"boundary.{axis}=periodic"),
            .. Law switch
            {
                "advection" or "burgers" => ["initial={value='2 + sin(2 * pi * (x + y + z))'}"],
                "shallow-water" => ["initial={height='2 + sin(2 * pi * (x + y + z))'}"],
                _ => Dimensions == 1 && Law != "mhd" ? ["initial.velocity_y=0"] : Array.Empty<string>(),
            },
            .. Changes,
        ],
    };

    public static Workload Gas(string[] scheme, int cells = 1024) => new("euler", 2, cells, scheme);

    /// <summary>Million cell updates a second for each workload, and then for each rival that takes turns with them.</summary>
    public static double[] Rates(Workload[] workloads, params Func<double>[] rivals)
    {
        var solvers = Array.ConvertAll(workloads, each => CaseReader.Read(each.Request, each.Machine).Start(each.Machine));
        Array.ForEach(solvers, solver => Turn(solver, Window / 2, UntimedSteps));
        var rates = Turns.Medians(Rounds, [.. solvers.Select(solver => (Func<double>)(() => Turn(solver, Window))), .. rivals]);
        Array.ForEach(solvers, solver => solver.Dispose());
        return rates;
    }

    private static double Turn(Solver solver, TimeSpan window, int fewestSteps = 2)
    {
        var (steps, watch) = (0, Stopwatch.StartNew());
        for (; steps < fewestSteps || watch.Elapsed < window; steps++)
            solver.StepToward(double.MaxValue);
        return steps * (double)solver.Problem.Grid.Size.Volume / watch.Elapsed.TotalSeconds / 1e6;
    }

    private string Each(double value) => $"[{string.Join(',', Enumerable.Repeat(value, Dimensions))}]";
}
