using Microsoft.CodeAnalysis.CSharp;
using Vklb.Generators.Model;

namespace Vklb.Generators.Emitting;

/// <summary>Code that turns a law's own types into lists of numbers, and back.</summary>
internal static class Marshalling
{
    public const string Vec = "global::Vklb.Vec";

    private static readonly string[] Parts = [".X", ".Y", ".Z"];

    /// <summary>Each number in some members of an owner, which is empty or ends in a dot.</summary>
    public static IEnumerable<string> Numbers(IEnumerable<Quantity> quantities, string owner) =>
        from quantity in quantities
        let member = owner + LocalNames.Escape(quantity.Member)
        from part in quantity.IsVector ? Parts : [quantity.Index is { } i ? $"[{i}]" : ""]
        select member + part;

    /// <summary>A value of a type, made of the next so many numbers of a list.</summary>
    public static string Make(LawModel law, Shape shape, int count, Queue<string> numbers)
    {
        string Several(Shape item, int times) =>
            string.Join(", ", Enumerable.Range(0, times).Select(_ => Make(law, item, 1, numbers)));
        string Member(IGrouping<string, Quantity> items) => items.First() switch
        {
            { IsVector: true } => Make(law, Shape.Vec, 3, numbers),
            { Index: null } => numbers.Dequeue(),
            _ => Make(law, Shape.Doubles, items.Count(), numbers),
        };
        var members = law.Conserved.GroupBy(quantity => quantity.Member);
        return shape switch
        {
            Shape.Double => numbers.Dequeue(),
            Shape.Vec => $"new {Vec}({Several(Shape.Double, 3)})",
            Shape.Mat => $"new global::Vklb.Mat({Several(Shape.Vec, 3)})",
            Shape.Doubles => $"new[] {{ {Several(Shape.Double, count)} }}",
            Shape.Vecs => $"new[] {{ {Several(Shape.Vec, count / 3)} }}",
            _ => $"new {law.StateType}({string.Join(", ", members.Select(Member))})",
        };
    }

    public static string Text(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    public static Queue<string> Items(string list, int count) =>
        new(Enumerable.Range(0, count).Select(i => $"{list}[{i}]"));
}
