using System.Diagnostics;
using Vklb.Cli.Input;
using Vklb.Cli.Laws;

namespace Vklb.Bench;

/// <summary>How long users wait for things other than steps.</summary>
internal static class Latency
{
    private const int Repeats = 7;

    public static void Measure(Report report)
    {
        static double Median(Func<double> seconds) => Turns.Medians(Repeats, seconds)[0];
        double Command(params string[] arguments) => Tool.Run(report, [.. Tool.Vklb, .. arguments]).Seconds;
        string Copy(string resource)
        {
            var path = Path.Combine(report.Scratch.FullName, Path.GetFileName(resource));
            File.WriteAllText(path, new InputFile(resource, IsBuiltIn: true).ReadAll());
            return path;
        }

        report.Table("Waiting", "what", "seconds");
        report.Row("`vklb run sod`, plot included", Median(() => Command("run", "sod")));
        Command("new", "Traffic");
        report.Row("the first run of a new law", Command("run", "Traffic.toml"));
        report.Row("a later run of it", Median(() => Command("run", "Traffic.toml")));
        foreach (var name in new[] { "sod", "vortex", "orszag-tang" })
        {
            // Only a user's file is checked, so the check costs the difference between the file and the built-in case.
            string[] briefly = ["--set", "time.end=0", "--set", "exact={}", "--set", "output.formats=[]", "--force", "--out", "check"];
            var file = Copy($"cases/{name}.toml");
            report.Row($"the stability check before a run of {name}",
                Median(() => Command(["run", file, .. briefly]) - Command(["run", name, .. briefly])));
        }

        var mhd = LawCompiler.Parse(("Mhd.cs", new InputFile("laws/Mhd.cs", IsBuiltIn: true).ReadAll()));
        report.Row("the generator on MHD, warm", Median(() =>
        {
            var watch = Stopwatch.StartNew();
            LawCompiler.Driver().RunGenerators(mhd);
            return watch.Elapsed.TotalSeconds;
        }));

        var rates = Workload.Rates([Workload.Gas(Workload.Default), Workload.Gas([$"model='{Copy("laws/Euler.cs")}'"])]);
        report.Line($"\nEuler compiled from a file by the tool runs at {rates[1] / rates[0]:F2} times the rate of the built-in law.");
    }
}
