using Microsoft.CodeAnalysis;

namespace Vklb.Generators.Reading;

/// <summary>The variables of one call.</summary>
/// <param name="method">What was called; null for an initialiser.</param>
/// <param name="self">What it was called on.</param>
/// <param name="outer">The call whose variables a local function or a lambda sees.</param>
internal sealed class Frame(IMethodSymbol? method, Variable? self, Frame? outer = null)
{
    public IMethodSymbol? Method => method;

    public Variable? Self => self ?? outer?.Self;

    /// <summary>The member that the code stands in.</summary>
    public IMethodSymbol? Member => outer?.Member ?? method;

    public Dictionary<ISymbol, Variable> Variables { get; } = new(SymbolEqualityComparer.Default);

    /// <summary>The cells of those variables that are the call's own.</summary>
    public List<(ISymbol Symbol, int Cell)> Cells { get; } = [];

    /// <summary>The call that a local or a parameter belongs to, if it is in sight.</summary>
    public Frame? Owner(ISymbol variable) =>
        Variables.ContainsKey(variable) || variable.ContainingSymbol.SameDefinition(method)
            ? this
            : outer?.Owner(variable);
}
