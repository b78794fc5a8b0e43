using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Vklb.Generators.Diagnostics;
using Vklb.Generators.Model;

namespace Vklb.Generators.Reading;

/// <summary>Gives members their snake_case names, and refuses two that a case file could not tell apart.</summary>
internal sealed class CaseNames(Faults faults)
{
    private static readonly Regex WordStart = new(@"(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})");

    private static readonly Traits[] Marks =
        [Traits.ThreeComponents, Traits.Axial, Traits.Positive, Traits.NonNegative, Traits.Fixed];

    private readonly Dictionary<string, string> owners = new()
    {
        ["x"] = "a coordinate",
        ["y"] = "a coordinate",
        ["z"] = "a coordinate",
        ["file"] = "a key of [initial]",
        ["riemann"] = "a key of [exact]",
    };

    public static string Of(string member) => WordStart.Replace(member, "_").ToLowerInvariant();

    public static bool IsQuantity(ISymbol member) => member.ValueType() is var type
        && (type.IsDouble() || type.IsVec()
            || (type.IsDoubles()
                && (member is IMethodSymbol || member.Count() is > 0 and <= LawReader.MostOperations)));

    /// <summary>A parameter, which a case's expressions can name.</summary>
    public Quantity ClaimParameter(ISymbol member)
    {
        var name = Of(member.Name);
        if (name is "t" or "pi")
            faults.Add(new(Rules.NameCollision, member, member.Name, name, name == "t" ? "the time" : "a constant"));
        return Claim(member, null)[0];
    }

    /// <summary>One quantity for a double or a Vec, and one for each of so many items of an array.</summary>
    public Quantity[] Claim(ISymbol member, int? count)
    {
        var type = member.ValueType();
        var traits = Marks.Where(trait => member.Has(trait.ToString()))
            .Aggregate(type.IsVec() ? Traits.Vector : Traits.None, (all, trait) => all | trait);
        var rule = type.TypeKind == TypeKind.Error ? Rules.DoesNotCompile : Rules.BadSignature;
        if (Misfit(member, type, traits, count) is { } wanted)
            faults.Add(new(rule, member, member.Name, wanted));

        var whole = new Quantity(member.Name, Of(member.Name), traits);
        Quantity[] quantities = type.IsDoubles() && count is > 0 and <= LawReader.MostOperations
            ? [.. Enumerable.Range(0, count.Value).Select(i => whole with { Name = $"{whole.Name}_{i}", Index = i })]
            : [whole];
        string[] names = [.. quantities.SelectMany(quantity => quantity.Components).Union([whole.Name])];
        if (names.FirstOrDefault(owners.ContainsKey) is { } taken)
            faults.Add(new(Rules.NameCollision, member, member.Name, taken, owners[taken]));
        foreach (var name in names.Where(name => !owners.ContainsKey(name)))
            owners[name] = $"'{member.Name}'";
        return quantities;
    }

    private static string? Misfit(ISymbol member, ITypeSymbol type, Traits traits, int? count) =>
        !IsQuantity(member) ? member switch
        {
            IParameterSymbol => "a double, a Vec, or a double[] with its length, as in '[Count(3)] double[]'",
            IMethodSymbol => "a double, a Vec or a double[]",
            _ => "a double or a Vec",
        }
        : member is IParameterSymbol && !type.IsDoubles() && count is not null ? "a double[] to have a [Count]"
        : type.IsDoubles() && count == 0 ? "a list of at least one number"
        : type.IsVec() && (traits & (Traits.Positive | Traits.NonNegative)) != 0
            ? "a double to be [Positive] or [NonNegative]"
        : !type.IsVec() && (traits & (Traits.ThreeComponents | Traits.Axial)) != 0
            ? "a Vec to be [ThreeComponents] or [Axial]"
        : null;
}
