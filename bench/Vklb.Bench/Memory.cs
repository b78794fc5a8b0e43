using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Vklb.Bench;

internal static class Memory
{
    /// <summary>The limit is one core updating an array in place, which reads and writes each byte once, as a step must at least.</summary>
    public static void Bandwidth(Report report)
    {
        var array = new double[1 << 27];
        var limit = Enumerable.Range(0, 6).Max(_ => 2.0 * array.Length * sizeof(double) / Update(array) / 1e9);
        report.Table($"Memory traffic of Euler at 4096², against {limit:F1} GB/s for one core updating 1 GiB in place", "scheme",
            "least bytes a cell", "GB/s", "share of the limit, %");
        (string, string[], int)[] schemes =
            [("default", Workload.Default, 5), ("weighted, ω = 1", Workload.Weighted, 1), ("monotone, ω = 1", Workload.Monotone, 1)];
        foreach (var (name, scheme, copies) in schemes)
        {
            var bytes = 2 * copies * 4 * sizeof(double);
            var traffic = Workload.Rates([Workload.Gas(scheme, 4096)])[0] * bytes / 1e3;
            report.Row(name, bytes, traffic, 100 * traffic / limit);
        }
    }

    public static void Peak(Report report)
    {
        report.Table("Peak memory of the whole process, Euler", "grid", "scheme", "GB", "copies of the state");
        foreach (var (dimensions, cells) in new[] { (1, 1 << 25), (2, 4096), (3, 256) })
        {
            foreach (var (name, scheme) in new[] { ("default", Workload.Default), ("weighted, ω = 1", Workload.Weighted) })
            {
                var workload = new Workload("euler", dimensions, cells, scheme);
                var (_, bytes) = Tool.Measure(report, workload, steps: 3);
                report.Row(Throughput.Size(dimensions, cells), name, bytes / 1e9,
                    bytes / (workload.Volume * (dimensions + 2) * sizeof(double)));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Update(double[] array)
    {
        var watch = Stopwatch.StartNew();
        foreach (ref var lanes in MemoryMarshal.Cast<double, Vector<double>>(array.AsSpan()))
            lanes += Vector<double>.One;
        return watch.Elapsed.TotalSeconds;
    }
}
