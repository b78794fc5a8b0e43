using Vklb.Cli.Cases;
using Vklb.Laws;
using Vklb.Models;
using Vklb.Stepping;

namespace Vklb.Cli.Solutions;

/// <summary>A solution known at every place and time. It is sampled at the centres of the fluid cells.</summary>
internal sealed class ExactSolution(Problem problem, int[] columns, StateFunction sample) : Solution(problem, columns)
{
    public override string Label => "exact";

    /// <summary>A whole state gives every column; any other set of expressions gives those that it names.</summary>
    public static ExactSolution FromExpressions(Settings settings, StateReader states, Problem problem)
    {
        var law = problem.Law;
        var given = StateReader.Components(settings.In("exact"), [.. states.Inputs, .. law.Derived]);
        if (states.IsWhole(given.Keys))
            return FromState(problem, states.Expressions("exact"));

        var named = given.Select(pair => Array.FindIndex(law.Columns, column => column.Name == pair.Key) is >= 0 and var column
                ? (Column: column, Formula: pair.Value.Formula(states.Parameters))
                : throw pair.Value.Fault("is neither a conserved nor a derived variable, so it needs the rest of a state beside it"))
            .OrderBy(each => each.Column).ToArray();
        return new(problem, [.. named.Select(each => each.Column)], (position, time, values) =>
        {
            for (var i = 0; i < named.Length; i++)
                values[i] = named[i].Formula.At(position, time);
        });
    }

    /// <summary>The two states are those of [initial] half a cell either side of the jump.</summary>
    public static ExactSolution FromRiemannProblem(Setting setting, Settings settings, StateReader states, Problem problem)
    {
        var (jump, grid) = (setting.Number(states.Parameters), problem.Grid);
        if (settings.Has("initial.file"))
            throw setting.Fault("needs the initial state as expressions");

        StateFunction Solve<TState>(IConservationLaw<TState> law, Func<TState, TState, Func<double, TState>> solve)
        {
            var (map, u) = (new StateMap<TState>(law, grid.Dimensions), new double[problem.Law.Variables]);
            TState Initial(double x)
            {
                problem.Initial(grid.Center(0) with { X = x }, 0, u);
                return map.Unpack(u);
            }

            var (left, right) = (Initial(jump - (grid.Spacing / 2)), Initial(jump + (grid.Spacing / 2)));
            if (!left!.Equals(Initial(Math.Min(jump - grid.Spacing, grid.Center(0).X)))
                || !right!.Equals(Initial(Math.Max(jump + grid.Spacing, grid.Center(grid.Size.X - 1).X))))
                throw setting.Fault($"the initial state is not uniform on each side of x = {jump}");
            var solution = solve(left, right);
            return (position, time, state) =>
                map.Pack(time > 0 ? solution((position.X - jump) / time) : position.X < jump ? left : right, state);
        }

        return FromState(problem, problem.Law.Declared switch
        {
            Euler when new Euler { Gamma = states.Parameters["gamma"] } is var gas =>
                Solve(gas, (left, right) => ExactRiemann.Solve(gas, left, right)),
            ShallowWater when new ShallowWater { Gravity = states.Parameters["gravity"] } is var water =>
                Solve(water, (left, right) => ExactRiemann.Solve(water, left, right)),
            _ => throw setting.Fault("exact Riemann solutions are known for euler and shallow-water only; give expressions or a file"),
        });
    }

    public override bool HoldsAt(double time) => true;

    public override void Sample(Vec position, double time, Span<double> values) => sample(position, time, values);

    protected override void Pair(Solver solver, Action<ReadOnlySpan<double>, ReadOnlySpan<double>> take)
    {
        var right = new double[Columns.Length];
        VisitColumns(solver, (cell, computed) =>
        {
            var position = Problem.Grid.Center(cell);
            if (Problem.Solid?.Invoke(position) == true)
                return;
            sample(position, solver.Clock.Time, right);
            take(computed, right);
        });
    }

    private static ExactSolution FromState(Problem problem, StateFunction state)
    {
        var u = new double[problem.Law.Variables];
        return new(problem, [.. Enumerable.Range(0, problem.Law.Columns.Length)], (position, time, values) =>
        {
            state(position, time, u);
            problem.Law.Expand(u, values);

            // A vacuum has no velocity or pressure to derive.
            if (Array.TrueForAll(u, value => value == 0) && !double.IsFinite(values[^1]))
                values.Clear();
        });
    }
}
