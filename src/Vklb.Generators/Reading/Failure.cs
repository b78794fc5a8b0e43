using System.Collections.Immutable;
using Microsoft.CodeAnalysis;
using Vklb.Generators.Algebra;

namespace Vklb.Generators.Reading;

/// <summary>A way in which C# gives no result: it throws, or never ends. A kernel gives NaN there.</summary>
/// <param name="Cause">What happens, for a message.</param>
/// <param name="At">Where.</param>
/// <param name="Condition">When.</param>
/// <param name="Carriers">The values that are NaN then, once a method's result has been made so.</param>
internal sealed record Failure(string Cause, SyntaxNode At, Expr Condition, ImmutableArray<Expr> Carriers)
{
    /// <summary>
    /// Makes a result NaN wherever a method fails. A NaN that a helper has returned needs no more, unless a comparison
    /// may hide it; so a helper's result stays the same node in every caller.
    /// </summary>
    public static Value Mark(Value result, ref ImmutableList<Failure> failures)
    {
        if (failures.IsEmpty)
            return result;
        var pending = failures.Where(failure => failure.Carriers.IsEmpty || failure.IsHiddenIn(result)).ToArray();
        if (pending.Length == 0)
            return result;

        var failed = pending.Select(failure => failure.Condition).Aggregate((a, b) => a | b).Named("failed");
        var factor = failed.Choose(failed.Graph.Constant(double.NaN), failed.Graph.One).Named("unlessFailed");
        var canCarry = result.IsPlain && result.Nodes.Any() && !result.Nodes.Any(Flow.IsTruth);
        var marked = canCarry ? result.Select(node => node * factor) : result;
        failures = [.. failures.Select(failure =>
            pending.Contains(failure) ? failure with { Carriers = canCarry ? [.. marked.Nodes] : [] } : failure)];
        return marked;
    }

    /// <summary>The same failure, met on either of two occasions.</summary>
    public Failure Or(Failure other) => this with
    {
        Condition = Condition | other.Condition,
        Carriers = Carriers.IsEmpty || other.Carriers.IsEmpty ? [] : [.. Carriers.Union(other.Carriers)],
    };

    private bool IsHiddenIn(Value result) =>
        Expr.Dependents(result.Nodes, Carriers)
            .Any(node => node.Op is Op.Less or Op.LessOrEqual or Op.Equal or Op.Loop);
}
