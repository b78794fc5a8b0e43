namespace Vklb.Cli.Cases;

/// <summary>Reads a case's [grid].</summary>
internal static class GridReader
{
    public static Grid Read(Settings settings, int? along)
    {
        settings.Allow("grid", ["lower", "upper", "cells", "geometry"]);
        double[] Corner(string key) => [.. settings.Required(key).Items().Select(item => item.Number())];
        var (lower, upper) = (Corner("grid.lower"), Corner("grid.upper"));
        int[] cells = [.. settings.Required("grid.cells").Items().Select(item => item.Count())];
        if (along is { } count)
        {
            var scaled = new Setting(
                "grid.cells", cells.Select(each => (object)((double)each * count / cells[0])).ToArray(),
                $"--cells {count}");
            if (cells.Any(each => (long)each * count % cells[0] != 0))
                throw scaled.Fault($"{string.Join(" × ", cells)} cannot keep its ratio with {count} cells along x");
            settings.Replace(scaled);
            cells = [.. scaled.Items().Select(item => item.Count())];
        }

        var geometry = settings["grid.geometry"]?.Word("cartesian", "axisymmetric", "spherical") ?? "cartesian";
        return settings.Placing(() => new Grid(
            lower, upper, cells)
        { Geometry = Enum.Parse<Geometry>(geometry, ignoreCase: true) });
    }
}
