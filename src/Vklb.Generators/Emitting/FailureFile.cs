using Vklb.Generators.Algebra;
using Vklb.Generators.Model;

namespace Vklb.Generators.Emitting;

/// <summary>
/// For each method that can throw or loop for ever, a function that says whether it would, and why, without calling it.
/// </summary>
internal static class FailureFile
{
    /// <summary>The function for a method by its number; null if the method always returns.</summary>
    public static string? Function(LawModel law, int method) =>
        law.Methods[method].Failures.Count == 0
            ? null
            : $"global::{KernelFile.Namespace(law)}.Failures.{Name(law, method)}";

    public static IEnumerable<(string Name, string Text)> Write(LawModel law)
    {
        int[] methods = [.. Enumerable.Range(0, law.Methods.Count).Where(method => Function(law, method) is not null)];
        if (methods.Length == 0)
            yield break;

        var code = new CodeWriter();
        code.Line($"namespace {KernelFile.Namespace(law)};");
        code.Gap();
        code.Line($"using KernelConstants = {KernelFile.Contract}.KernelConstants;");
        code.Line($"using Lanewise = {KernelFile.Contract}.Lanewise;");
        code.Gap();
        code.Block("internal static class Failures", () =>
        {
            foreach (var method in methods)
            {
                code.Gap();
                code.Block($"public static string? {Name(law, method)}(double[] input, KernelConstants k)",
                    () => Body(code, law.Methods[method]));
            }
        });
        yield return ($"{law.Place.UniqueName}.Failures.g.cs", code.ToString());
    }

    private static string Name(LawModel law, int method) => $"{law.Methods[method].Role}{method}";

    private static void Body(CodeWriter code, LawMethod method)
    {
        var graph = new Graph();
        var nodes = method.Conditions.Restore(
            graph, node => node.Op == Op.Input ? graph.Leaf(Op.Final, label: $"input[{(int)node.Value}]") : null);
        Expr[] conditions = [.. method.Failures.Select(failure => nodes[failure.Condition])];
        conditions = [.. conditions.Select(Rounding.Settle(conditions))];
        var values = new ExpressionWriter(code, Dialect.All[0], conditions, []);
        foreach (var (condition, cause) in conditions.Zip(method.Failures, (node, failure) => (node, failure.Cause)))
            code.Line($"if ({values.Evaluate([condition])[0]}) return {Marshalling.Text(cause)};");
        code.Line("return null;");
    }
}
