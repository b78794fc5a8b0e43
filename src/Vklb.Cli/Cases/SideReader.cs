using Vklb.Stepping;

namespace Vklb.Cli.Cases;

/// <summary>Reads [boundary].</summary>
internal sealed class SideReader(Settings settings, StateReader states, double end)
{
    public static BoundaryKind Kind(Setting word, params string[] choices) =>
        Enum.Parse<BoundaryKind>(word.Word(choices).Replace("-", ""), ignoreCase: true);

    public Side[] Read()
    {
        var axes = "xyz"[..states.Law.Dimensions];
        string[] keys = [.. axes.SelectMany(axis => new[] { $"{axis}", $"{axis}_lower", $"{axis}_upper" })];
        settings.Allow("boundary", keys, keys);
        return [.. Enumerable.Range(0, 2 * axes.Length).Select(side =>
        {
            var both = Read($"boundary.{axes[side / 2]}");
            return Read(Side.Key(side)) ?? both ?? new(BoundaryKind.Outflow);
        })];
    }

    private Side? Read(string key)
    {
        if (settings[key] is { } word)
            return new(Kind(word, "outflow", "periodic", "wall", "no-slip"));
        if (!settings.Has(key))
            return null;

        var inside = new InsideValues(states);
        var state = states.State(key, (_, table) => ValueReader.FromTimes(table, end, settings.Warn), inside);
        if (!inside.IsUsed)
            return new(BoundaryKind.Inflow, (_, position, time, u) => state(position, time, u));
        return new(BoundaryKind.Custom, (mirrored, position, time, u) =>
        {
            inside.Load(mirrored);
            state(position, time, u);
        });
    }
}
