namespace Vklb.Cli.Input.Rasters;

/// <summary>
/// Reads a table of coordinates and a value, whose points lie in any order on a lattice of any spacing.
/// </summary>
internal static class PointTable
{
    /// <summary>
    /// A lattice may have holes, but with more nodes than this for each row the points are scattered.
    /// </summary>
    private const int MostNodesForARow = 16;

    /// <summary>Coordinates that differ by this share of their extent differ only by rounding.</summary>
    private const double Rounding = 1e-9;

    /// <summary>One pass finds the lattice and another fills it, so that no coordinates are kept.</summary>
    public static Raster Read(ValueTable source, int dimensions)
    {
        string[] names = [.. "xyz"[..dimensions].Select(axis => $"{axis}")];
        var table = source.Open(names, mayHaveGaps: true);
        var indices = Array.ConvertAll(names, _ => new Dictionary<double, int>());
        var count = 0L;
        table.ReadRows((_, row) =>
        {
            count++;
            for (var axis = 0; axis < dimensions; axis++)
                indices[axis].TryAdd(row[axis], 0);
        });

        var axes = Array.ConvertAll(indices, Number);
        int[] sizes = [.. axes.Select(axis => axis.Nodes.Length)];
        if (sizes.Aggregate(1.0, (product, size) => product * size) > MostNodesForARow * count)
        {
            throw new InputException($"{source.File.Path}: its {count} points are scattered, with "
                + $"{string.Join(" and ", names.Select((name, axis) => $"{sizes[axis]} values of {name}"))}; "
                + "interpolate them to a regular lattice first");
        }

        double[][] rows = [.. Enumerable.Range(0, sizes[1..].Aggregate(1, (product, size) => product * size))
            .Select(_ => Enumerable.Repeat(double.NaN, sizes[0]).ToArray())];
        table.ReadRows((line, row) =>
        {
            var place = 0;
            for (var axis = dimensions - 1; axis > 0; axis--)
                place = (place * sizes[axis]) + indices[axis][row[axis]];
            ref var node = ref rows[place][indices[0][row[0]]];
            var value = Raster.OrNoData(row[^1], Raster.UsualNoData);
            if (!double.IsNaN(node) && node != value)
                throw source.File.Fault(line, $"a second value for the point at {Describe(names, row)}");
            node = value;
        });
        return new(axes, rows);
    }

    private static string Describe(string[] names, double[] row) =>
        string.Join(", ", names.Select((name, axis) => $"{name} = {row[axis]}"));

    /// <summary>Gives each coordinate the index of its node.</summary>
    private static RasterAxis Number(Dictionary<double, int> indices)
    {
        double[] places = [.. indices.Keys.Order()];
        var nodes = new List<double> { places[0] };
        foreach (var place in places)
        {
            if (place - nodes[^1] > Rounding * (places[^1] - places[0]))
                nodes.Add(place);
            indices[place] = nodes.Count - 1;
        }

        return RasterAxis.Around([.. nodes]);
    }
}
