using Microsoft.CodeAnalysis;

namespace Vklb.Generators.Diagnostics;

/// <summary>Ends the reading of a law at its first fault. The generator reports it, and never lets it escape.</summary>
internal sealed class Refusal(DiagnosticDescriptor rule, Location? place, params object[] arguments) : Exception
{
    public Refusal(DiagnosticDescriptor rule, ISymbol symbol, params object[] arguments)
        : this(rule, symbol.Locations.FirstOrDefault(), arguments)
    {
    }

    public Refusal(DiagnosticDescriptor rule, IOperation operation, params object[] arguments)
        : this(rule, operation.Syntax.GetLocation(), arguments)
    {
    }

    public Diagnostic Diagnostic { get; } = Diagnostic.Create(rule, place, arguments);
}
