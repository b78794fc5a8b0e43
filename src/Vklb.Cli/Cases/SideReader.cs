using Vklb.Stepping;

namespace Vklb.Cli.Cases;

/// <summary>Reads [boundary].</summary>
internal sealed class SideReader(Settings settings, StateReader states, double end)
{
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
            return new(Enum.Parse<BoundaryKind>(word.Word("outflow", "periodic", "wall"), ignoreCase: true));
        if (!settings.Has(key))
            return null;
        var state = states.State(key, (_, table) => ValueReader.FromTimes(table, end, settings.Warn));
        return new(BoundaryKind.Inflow, (_, position, time, u) => state(position, time, u));
    }
}
