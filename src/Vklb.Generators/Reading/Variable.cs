using Microsoft.CodeAnalysis;
using Vklb.Generators.Diagnostics;

namespace Vklb.Generators.Reading;

/// <summary>Something that can be read and assigned: a local, an element, a field or a property.</summary>
internal sealed record Variable(Func<Value> Get, Action<Value> Set)
{
    /// <summary>A value where a variable is asked for. C# would let a change to it get lost.</summary>
    public static Variable Holding(Value value, SyntaxNode at) =>
        new(() => value,
            _ => throw new Refusal(Rules.Unsupported, at, "a change to a struct that is read-only or a copy"));

    public Variable Part(int index) => new(() => Get().Parts[index], part => Set(Get().With(index, part)));
}
