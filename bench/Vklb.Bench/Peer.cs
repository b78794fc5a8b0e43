using Vklb.Cli.Cases;
using Vklb.Cli.Plots;
using Vklb.Cli.Runs;
using Vklb.Cli.Solutions;

namespace Vklb.Bench;

/// <summary>Vklb beside Athena++, each on one core.</summary>
internal static class Peer
{
    private static readonly CaseRequest OrszagTang = new("orszag-tang") { DefaultScheme = true, Changes = ["parameters.cleaning=1"] };

    public static void Compare(Report report)
    {
        report.Table("Million cell updates a second at 1024², beside Athena++", "problem and scheme", "Vklb", "Athena++", "its blocks",
            "ratio");
        if (report.AthenaGas is { } gas)
            Rates(report, new(report, gas, 1.4), ("Euler, default", Workload.Gas(Workload.Default)),
                ("Euler, weighted, ω = 1", Workload.Gas(Workload.Weighted)), ("Euler, monotone, ω = 1", Workload.Gas(Workload.Monotone)));
        if (report.AthenaMhd is not { } mhd)
        {
            report.Line("\nGive --athena-gas and --athena-mhd for the whole comparison.");
            return;
        }

        var athena = new Athena(report, mhd, 5.0 / 3);
        Rates(report, athena, ("MHD, default", new("mhd", 2, 1024, Workload.Default)),
            ("MHD, the paper's scheme", new("mhd", 2, 1024, Workload.PaperMhd)));
        TimeToError(report, athena);
    }

    private static void Rates(Report report, Athena athena, params (string Name, Workload Workload)[] ours)
    {
        var block = athena.BestBlock(1024);
        var rates = Workload.Rates([.. ours.Select(each => each.Workload)], () => athena.Rate(1024, block));
        foreach (var (each, rate) in ours.Zip(rates))
            report.Row(each.Name, rate, rates[^1], $"{block}²", rate / rates[^1]);
    }

    private static void TimeToError(Report report, Athena athena)
    {
        var reference = (ReferenceSolution)CaseReader.Read(OrszagTang, new()).Exact!;
        Point[] theirs = [.. Enumerable.Range(0, 3).Select(i => 64 << i).Select(cells => athena.Solve(cells) is var (seconds, density)
            ? new Point(cells, seconds, reference.Compare(new(cells, cells, 1), density)[0].L1)
            : null!)];

        // Our grid grows from well short of their finest, in steps that shrink with the gap, until it is as accurate.
        List<Point> ours = [Solve(64), Solve(128), Solve(192)];
        while (ours[^1].Error > theirs[^1].Error)
            ours.Add(Solve(Math.Max(ours[^1].Cells + 1, (int)(ours[^1].Cells * Math.Pow(ours[^1].Error / theirs[^1].Error, 0.6)))));
        var times = Turns.Medians(3, () => Solve(ours[^1].Cells).Seconds, () => athena.Solve(theirs[^1].Cells).Seconds);
        var match = ours[^1] with { Seconds = times[0] };
        theirs[^1] = theirs[^1] with { Seconds = times[1] };
        ours = [ours[0], ours[1], match, Solve(Math.Max(256, match.Cells + 8))];

        report.Table("Orszag–Tang to t = 0.5", "code", "cells", "seconds", "l1 error of density");
        foreach (var (name, point) in theirs.Select(point => ("Athena++", point)).Concat(ours.Select(point => ("Vklb", point))))
            report.Row(name, $"{point.Cells}²", point.Seconds, $"{point.Error:0.00e+0}");
        report.Line($"\nVklb at {match.Cells}² reaches the error of Athena++ at 256² {times[1] / times[0]:F1} times sooner.");

        Curve Line(string name, IEnumerable<Point> points) =>
            new(name, [.. points.Select(point => point.Seconds)], [.. points.Select(point => point.Error)]);
        Charts.LogLog(report.At("time-to-error.png"), "Orszag-Tang on one core",
            [new("seconds of stepping", "l1 error of density", [Line("Vklb", ours), Line("Athena++", theirs)])]);
    }

    private static Point Solve(int cells)
    {
        using var trial = new Trial(OrszagTang with { Cells = cells }, new(Threads: 1));
        return new(cells, trial.Seconds, trial.Error!.L1);
    }

    private sealed record Point(int Cells, double Seconds, double Error);
}
