using Vklb.Blocks;
using Vklb.Cli.Cases;
using Vklb.Cli.Input;
using Vklb.Stepping;

namespace Vklb.Cli.Solutions;

/// <summary>The mean absolute and the root-mean-square error of one variable.</summary>
internal sealed record Error(string Name, double L1, double L2);

/// <summary>Is given a cell's computed and right values, and a weight in proportion to its volume.</summary>
internal delegate void PairVisitor(ReadOnlySpan<double> computed, ReadOnlySpan<double> right, double weight);

/// <summary>The right answer to a case, for some of the law's columns.</summary>
internal abstract class Solution(Problem problem, int[] columns)
{
    /// <summary>Which of the law's columns it gives.</summary>
    public int[] Columns { get; } = columns;

    public abstract string Label { get; }

    /// <summary>The variables that the case has written expressions for.</summary>
    public string[] Written { get; protected set; } = [];

    protected Problem Problem { get; } = problem;

    /// <param name="settings">The case.</param>
    /// <param name="states">Its reader of states.</param>
    /// <param name="problem">Its problem.</param>
    /// <param name="writtenEnd">
    /// The end time in the file itself, which is a reference's time unless it states another.
    /// </param>
    public static Solution? Read(Settings settings, StateReader states, Problem problem, Setting? writtenEnd)
    {
        if (settings.In("exact").Length == 0 || (settings["exact.riemann"] ?? settings["exact.file"]) is not { } source)
        {
            settings.Allow(
                "exact", [.. StateReader.Keys(states.Inputs.Concat(problem.Law.Derived)), "riemann", "file"]);
            return settings.In("exact").Length == 0 ? null : ExactSolution.FromExpressions(settings, states, problem);
        }

        settings.Allow("exact", source.Name == "riemann" ? ["riemann"] : ["file", "time"]);
        if (source.Name == "riemann")
            return ExactSolution.FromRiemannProblem(source, settings, states, problem);

        // A copy of a built-in case still finds the reference that is built in.
        var file = settings.File.Beside(source.Text());
        file = file.Exists
            ? file
            : new InputFile("cases/case.toml", IsBuiltIn: true).Beside(source.Text()) is { IsBuiltIn: true } inside
            ? inside
            : throw source.Fault($"there is no file {file.Path}");
        var time = (settings["exact.time"] ?? writtenEnd ?? settings.Required("time.end")).Number(states.Parameters);
        var names = problem.Law.Columns.Select(column => column.Name);
        return new ReferenceSolution(problem, new(file, problem.Grid.Dimensions, names, settings.Warn), time);
    }

    public abstract bool HoldsAt(double time);

    /// <summary>The values of <see cref="Columns"/> at a place.</summary>
    public abstract void Sample(Vec position, double time, Span<double> values);

    /// <summary>The errors of a run, on rank 0. Every rank must call it.</summary>
    public Error[] Compare(Solver solver) => Norms(take => Pair(solver, take));

    /// <summary>
    /// The errors over all the pairs of computed and right values that are given. The first is the one to show: of a
    /// variable that the case has written, if it has, and not of one that is the same everywhere, which any run may get
    /// right.
    /// </summary>
    protected Error[] Norms(Action<PairVisitor> pairs)
    {
        var (absolute, squared, volume) = (new double[Columns.Length], new double[Columns.Length], 0.0);
        var (first, varies) = (new double[Columns.Length], new bool[Columns.Length]);
        pairs((computed, right, weight) =>
        {
            if (volume == 0)
                right.CopyTo(first);
            volume += weight;
            for (var i = 0; i < Columns.Length; i++)
            {
                varies[i] |= Math.Abs(right[i] - first[i]) > 1e-12 * Math.Abs(first[i]);
                absolute[i] += weight * Math.Abs(computed[i] - right[i]);
                squared[i] += weight * (computed[i] - right[i]) * (computed[i] - right[i]);
            }
        });
        Error[] errors = [.. Columns.Select((column, i) =>
            new Error(Problem.Law.Columns[column].Name, absolute[i] / volume, Math.Sqrt(squared[i] / volume)))];
        (bool, bool, bool) Telling(int i) => (Written.Contains(errors[i].Name), varies[i], errors[i].L1 != 0);
        var shown = errors[Enumerable.Range(0, errors.Length).MaxBy(Telling)];
        return [shown, .. errors.Where(error => error != shown)];
    }

    /// <summary>Gives the run's values beside the right ones, for each cell that counts.</summary>
    protected abstract void Pair(Solver solver, PairVisitor take);

    protected void VisitColumns(Solver solver, Action<Cell, ReadOnlySpan<double>> take) =>
        Output.Columns.Visit(solver, solver.Domain.Cells, Columns, take);
}
