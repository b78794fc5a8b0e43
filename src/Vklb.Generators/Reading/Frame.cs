using Microsoft.CodeAnalysis;
using Vklb.Generators.Algebra;

namespace Vklb.Generators.Reading;

/// <summary>The state of one call while its body is read.</summary>
/// <param name="self">The record that the method was called on; null for the law itself and for static methods.</param>
/// <param name="returned">The condition under which the body has already returned.</param>
internal sealed class Frame(Value? self, Expr returned)
{
    public Value? Self { get; } = self;

    public Dictionary<ISymbol, Value> Variables { get; private init; } = new(SymbolEqualityComparer.Default);

    public Expr Returned { get; set; } = returned;

    /// <summary>The result wherever <see cref="Returned"/> holds.</summary>
    public Value? Result { get; set; }

    /// <summary>A copy for one side of a branch.</summary>
    public Frame Fork() => new(Self, Returned) { Result = Result, Variables = new(Variables, SymbolEqualityComparer.Default) };

    /// <summary>Continues after a branch: each variable becomes a choice between its two values.</summary>
    public void Join(Expr condition, Frame yes, Frame no, Func<Value, Value, Value> choose)
    {
        Value? Either(Value? a, Value? b) => a is null || b is null || a == b ? a ?? b : choose(a, b);
        Value? Live(Frame side, ISymbol name) =>
            side.Returned.Op != Op.True && side.Variables.TryGetValue(name, out var value) ? value : null;

        foreach (var name in yes.Variables.Keys.Union(no.Variables.Keys, SymbolEqualityComparer.Default))
        {
            if (Either(Live(yes, name), Live(no, name)) is { } value)
                Variables[name] = value;
        }

        Result = Either(yes.Result, no.Result);
        Returned = yes.Returned == no.Returned ? yes.Returned : (condition & yes.Returned) | (!condition & no.Returned);
    }
}
