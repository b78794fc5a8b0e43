using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Vklb.Generators.Diagnostics;
using Vklb.Generators.Model;

namespace Vklb.Generators.Reading;

/// <summary>Gives members their snake_case names, and refuses two that a case file could not tell apart.</summary>
internal sealed class CaseNames
{
    private static readonly Regex WordStart = new(@"(?<=[\p{Ll}\d])(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll})");

    private readonly Dictionary<string, string> owners = new()
    {
        ["x"] = "a coordinate",
        ["y"] = "a coordinate",
        ["z"] = "a coordinate",
        ["t"] = "the time",
        ["pi"] = "a constant",
        ["file"] = "a key of [initial]",
        ["riemann"] = "a key of [exact]",
    };

    public static string Of(string member) => WordStart.Replace(member, "_").ToLowerInvariant();

    public Quantity Claim(ISymbol member, ITypeSymbol type)
    {
        var traits = new[] { Traits.ThreeComponents, Traits.Axial, Traits.Positive, Traits.NonNegative, Traits.Fixed }
            .Where(trait => member.Has(trait.ToString()))
            .Aggregate(type.IsVec() ? Traits.Vector : Traits.None, (all, trait) => all | trait);
        if (!type.IsVec() && !type.IsDouble())
            throw new Refusal(type.TypeKind == TypeKind.Error
                ? Rules.DoesNotCompile
                : Rules.BadSignature, member, member.Name, "a double or a Vec");
        if (type.IsVec() && (traits & (Traits.Positive | Traits.NonNegative)) != 0)
            throw new Refusal(Rules.BadSignature, member, member.Name, "a double to be [Positive] or [NonNegative]");
        if (!type.IsVec() && (traits & (Traits.ThreeComponents | Traits.Axial)) != 0)
            throw new Refusal(Rules.BadSignature, member, member.Name, "a Vec to be [ThreeComponents] or [Axial]");

        var quantity = new Quantity(member.Name, Of(member.Name), traits);
        foreach (var name in quantity.Components.Union([quantity.Name]))
        {
            if (owners.TryGetValue(name, out var owner))
                throw new Refusal(Rules.NameCollision, member, member.Name, name, owner);
            owners[name] = $"'{member.Name}'";
        }

        return quantity;
    }
}
