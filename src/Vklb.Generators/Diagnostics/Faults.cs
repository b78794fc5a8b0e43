using Microsoft.CodeAnalysis;

namespace Vklb.Generators.Diagnostics;

/// <summary>All that is to be said of one law, once for each place.</summary>
internal sealed class Faults
{
    private readonly List<Diagnostic> found = [];

    public bool HasErrors => found.Any(each => each.Severity == DiagnosticSeverity.Error);

    /// <summary>Code that does not compile is the compiler's to explain, and a law is too large only once.</summary>
    public IEnumerable<Diagnostic> All => found.Any(each => each.Id == Rules.DoesNotCompile.Id)
        ? found.Where(each => each.Id == Rules.DoesNotCompile.Id).Take(1)
        : found.OrderBy(each => each.Location.SourceTree?.FilePath, StringComparer.Ordinal)
            .ThenBy(each => each.Location.SourceSpan.Start);

    public void Add(Refusal refusal)
    {
        if (refusal.Diagnostic is { } fresh
            && !found.Any(old => old.Id == fresh.Id && Repeats(old, fresh, refusal.IsFinal)))
            found.Add(fresh);
    }

    /// <summary>What a part of the reading gives, or null if it is refused.</summary>
    public T? Try<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (Refusal refusal)
        {
            Add(refusal);
            return null;
        }
    }

    private static bool Repeats(Diagnostic old, Diagnostic fresh, bool isFinal) =>
        isFinal || (old.Location == fresh.Location && old.GetMessage(null) == fresh.GetMessage(null));
}
