using System.CommandLine;
using Vklb.Bench;

var sections = new Dictionary<string, Action<Report>>
{
    ["schemes"] = Throughput.Schemes,
    ["grids"] = Throughput.Grids,
    ["threads"] = Throughput.Threads,
    ["vectors"] = Throughput.Vectors,
    ["outflow"] = Throughput.Outflow,
    ["bandwidth"] = Memory.Bandwidth,
    ["memory"] = Memory.Peak,
    ["start"] = Latency.Measure,
    ["mpi"] = Cluster.Scaling,
    ["peer"] = Peer.Compare,
};

// The benchmark starts itself under a launcher to time MPI's own calls.
if (args is [Cluster.RankArgument])
    return Cluster.TimeMessages();

var chosen = new Argument<string[]>("SECTION") { Description = "The sections to run [default: all]" }.AcceptOnlyFromAmong(
    [.. sections.Keys]);
var folder = new Option<string>("--out") { Description = "The folder for the report and the plot", DefaultValueFactory = _ => "out/bench" };
var gas = new Option<FileInfo>("--athena-gas") { Description = "Athena++ built for its blast problem" }.AcceptExistingOnly();
var mhd = new Option<FileInfo>("--athena-mhd") { Description = "Athena++ built for its Orszag-Tang problem" }.AcceptExistingOnly();
var launcher = new Option<string>("--mpiexec") { Description = "The MPI launcher", DefaultValueFactory = _ => "mpiexec.mpich" };
var command = new RootCommand("Measures Vklb. Run it with nothing else running.") { chosen, folder, gas, mhd, launcher };
command.SetAction(parsed =>
{
    using var report = new Report(Path.GetFullPath(parsed.GetRequiredValue(folder)))
    {
        AthenaGas = parsed.GetValue(gas)?.FullName,
        AthenaMhd = parsed.GetValue(mhd)?.FullName,
        Launcher = parsed.GetRequiredValue(launcher),
    };
    foreach (var name in parsed.GetValue(chosen) is { Length: > 0 } names ? names : [.. sections.Keys])
        sections[name](report);
});
return command.Parse(args).Invoke();
