using System.Buffers.Binary;
using System.Globalization;
using System.Text.RegularExpressions;

namespace Vklb.Bench;

/// <summary>
/// Runs an Athena++ executable with its default second-order scheme on a periodic unit square, and reads what it reports.
/// </summary>
internal sealed partial class Athena(Report report, string executable, double gamma)
{
    /// <summary>Million cell updates a second.</summary>
    public double Rate(int cells, int block) => Run(cells, block, "nlim = 12\ntlim = 10").Rate;

    /// <summary>The fastest of a few sizes of mesh block.</summary>
    public int BestBlock(int cells) => Enumerable.Range(0, 3).Select(i => cells >> (2 * i)).MaxBy(block => Rate(cells, block));

    /// <summary>The seconds spent stepping to t = 0.5, and the density then, x varying fastest.</summary>
    public (double Seconds, double[] Density) Solve(int cells)
    {
        var seconds = Run(cells, cells, "tlim = 0.5\n<output1>\nfile_type = vtk\nvariable = d\ndt = 0.5").Seconds;

        // The file is legacy VTK, and ends with the one array as big-endian floats.
        var bytes = File.ReadAllBytes(Path.Combine(report.Scratch.FullName, "peer.block0.out1.00001.vtk"));
        return (seconds,
            [.. bytes[^(4 * cells * cells)..].Chunk(4).Select(number => (double)BinaryPrimitives.ReadSingleBigEndian(number))]);
    }

    private (double Seconds, double Rate) Run(int cells, int block, string time)
    {
        string Axis(int axis) =>
            $"nx{axis} = {(axis < 3 ? cells : 1)}\nx{axis}min = -0.5\nx{axis}max = 0.5\nix{axis}_bc = periodic\nox{axis}_bc = periodic";
        File.WriteAllText(Path.Combine(report.Scratch.FullName, "peer.in"), $"""
            <job>
            problem_id = peer
            <mesh>
            {Axis(1)}
            {Axis(2)}
            {Axis(3)}
            <meshblock>
            nx1 = {block}
            nx2 = {block}
            <hydro>
            gamma = {gamma}
            <problem>
            radius = 0.1
            prat = 10
            <time>
            cfl_number = 0.4
            ncycle_out = 0
            {time}

            """);
        var figures = Figures().Match(Tool.Run(report, executable, "-i", "peer.in").Output);
        return (double.Parse(figures.Groups[1].Value, CultureInfo.InvariantCulture),
            double.Parse(figures.Groups[2].Value, CultureInfo.InvariantCulture) / 1e6);
    }

    [GeneratedRegex(@"cpu time used\s*=\s*(\S+)\s+zone-cycles/cpu_second\s*=\s*(\S+)")]
    private static partial Regex Figures();
}
