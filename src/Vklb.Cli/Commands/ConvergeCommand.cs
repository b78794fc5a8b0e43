using System.Globalization;
using Vklb.Cli.Cases;
using Vklb.Cli.Input;
using Vklb.Cli.Output;
using Vklb.Cli.Plots;
using Vklb.Cli.Runs;
using Vklb.Cli.Solutions;
using Vklb.Laws;

namespace Vklb.Cli.Commands;

internal static class ConvergeCommand
{
    public static void Execute(CaseRequest request, string? cells, string? compare, Terminal terminal)
    {
        var subject = CaseReader.Read(request, terminal.Machine);
        if (subject.Exact?.HoldsAt(subject.End) != true)
            throw subject.Settings.Fault("exact", subject.Exact is null
                ? "the case needs a solution to measure errors against"
                : "the reference is for another end time");
        int[] sizes = [.. (cells is null ? DefaultSizes(subject.Problem.Grid) : cells.Split(',').Select(Size))
            .Distinct().Order()];
        var schemes = compare?.Split(',').Select(entry => WithScheme(request, entry)).ToArray() ?? [request];

        // Every run is read before the first starts, so that a slip in the last does not waste the others.
        var methods = schemes.Select(scheme => CaseReader.Read(scheme, terminal.Machine))
            .Select(each => each.Settings.Placing(() => new Method(each.Problem.Scheme, each.Problem.Law))).ToArray();
        foreach (var size in sizes)
            CaseReader.Read(request with { Cells = size }, terminal.Machine);
        using var folder = new ResultsFolder(subject, request);
        terminal.Warn(subject.Settings.Warnings);
        Point[][] runs = [.. schemes.Select(scheme => Measure(scheme, sizes, terminal))];
        var variable = runs.SelectMany(study => study).LastOrDefault(run => run.Errors is not null)?.Errors![0].Name
            ?? subject.Problem.Law.Columns[subject.Exact.Columns[0]].Name;
        Point[][] studies = [.. runs.Select(study => study.Select(run => run with { Variable = variable }).ToArray())];

        string[] header =
            ["equilibrium", "omega", "cfl", "cells", "steps", "l1", "l1_order", "l2", "l2_order", "status"];
        string[][] Rows(string errorFormat, string orderFormat) =>
            [header, .. methods.Zip(studies).SelectMany(pair =>
                pair.Second.Select((_, i) => Row(pair.First.Scheme, pair.Second, i, errorFormat, orderFormat)))];
        terminal.Results.WriteLine($"{subject.Name}: error of {variable} at t = {subject.End}");
        terminal.Table(Rows("0.0000e+00", "F2"));
        AtomicFile.WriteLines(folder["convergence.csv"], Rows("R", "R").Select(row => string.Join(',', row)));

        Panel Norm(string name, Func<Error, double> norm) => new("cells", $"{name} error of {variable}",
        [
            .. methods.Zip(studies, (method, study) => new Curve(
                $"{Summary.Name(method.Equilibrium)}, cfl {method.Cfl}", [.. sizes.Select(size => (double)size)],
                    [.. study.Select(point => point.Error is null ? double.NaN : norm(point.Error))])),
        ]);
        Charts.LogLog(folder["convergence.png"], $"{subject.Name}, ω = {(object?)methods[0].Scheme.Omega ?? "limited"}",
            [Norm("l1", error => error.L1), Norm("l2", error => error.L2)]);
        terminal.Results.WriteLine($"results in {folder.Folder}");
    }

    private static IEnumerable<int> DefaultSizes(Grid grid) =>
        Enumerable.Range(0, 3).Where(halvings => grid.Cells.All(count => count % (1 << halvings) == 0))
            .Select(halvings => grid.Cells[0] >> halvings);

    private static int Size(string text) => int.TryParse(text, CultureInfo.InvariantCulture, out var size) && size > 0
        ? size
        : throw new InputException(
            $"--cells: {Spelling.Quote(text)} is not a number of cells; write a list such as 64,128,256");

    private static CaseRequest WithScheme(CaseRequest request, string entry)
    {
        var parts = entry.Split(':', 2);
        var name = new Setting("equilibrium", parts[0], "--compare").Word("centered", "upwind", "weighted", "monotone");
        request = request.With($"scheme.equilibrium={name}");
        return parts.Length == 1
            ? request
            : request.With($"scheme.cfl={new Setting("cfl", parts[1], "--compare").Positive()}");
    }

    private static Point[] Measure(CaseRequest request, int[] sizes, Terminal terminal) => [.. sizes.Select(size =>
    {
        using var trial = new Trial(request with { Cells = size }, terminal.Machine);
        var scheme = Summary.Name(trial.Solver.Method.Equilibrium);
        terminal.Messages.WriteLine($"{scheme}, {size} cells: {trial.Failure?.Message ?? "done"}");
        return new Point(size, trial.Solver.Clock.Steps, trial.Errors);
    })];

    private static string[] Row(Scheme scheme, Point[] study, int index, string errorFormat, string orderFormat)
    {
        var (point, before) = (study[index], index > 0 ? study[index - 1] : null);
        string Text(double? value, string format) =>
            value is { } number && double.IsFinite(number) ? number.ToString(format, CultureInfo.InvariantCulture) : "";
        string[] Norm(Func<Error, double> norm) =>
        [
            Text(point.Error is null ? null : norm(point.Error), errorFormat),
            Text(point.Error is null || before?.Error is null
                ? null
                : Math.Log(norm(before.Error) / norm(point.Error), (double)point.Cells / before.Cells), orderFormat),
        ];
        return
        [
            Summary.Name(scheme.Equilibrium), $"{(object?)scheme.Omega ?? "limited"}",
            $"{scheme.Cfl}", $"{point.Cells}", $"{point.Steps}",
            .. Norm(error => error.L1), .. Norm(error => error.L2), point.Error is null
                ? $"fails at step {point.Steps + 1}"
                : "ok",
        ];
    }

    /// <summary>One run. All of a study show the error of the same variable.</summary>
    private sealed record Point(int Cells, long Steps, Error[]? Errors, string? Variable = null)
    {
        public Error? Error => Errors?.First(error => error.Name == Variable);
    }
}
