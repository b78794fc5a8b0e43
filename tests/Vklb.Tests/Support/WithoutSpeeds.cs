using System.Collections.Concurrent;
using Vklb.Cli.Laws;

namespace Vklb.Tests.Support;

/// <summary>The built-in laws with their [WaveSpeeds] taken out.</summary>
internal static class WithoutSpeeds
{
    private static readonly ConcurrentDictionary<string, IConservationLaw> Laws = [];

    public static string Source(string name) =>
        LawCatalog.Source(new("model", name, ""), new("case.toml")).ReadAll().Replace("[WaveSpeeds]", "");

    public static IConservationLaw Of(string name) =>
        Laws.GetOrAdd(name, _ => Compiled.Laws(Source(name).Replace("namespace Vklb.Models", "namespace Vklb.Bare"))[0]);
}
