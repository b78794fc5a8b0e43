namespace Vklb.Cli.Input.Rasters;

/// <summary>One variable on a lattice of its own, such as a terrain. NaN stands for no data.</summary>
/// <param name="axes">From x on. Along any further axis the value is the same.</param>
/// <param name="rows">The values along x, for each y and then each z, all rising.</param>
internal sealed class Raster(RasterAxis[] axes, IReadOnlyList<double[]> rows)
{
    /// <summary>What GIS programs write for no data, unless they say otherwise.</summary>
    public const double UsualNoData = -9999;

    private readonly Lazy<double> highest =
        new(() => rows.SelectMany(row => row).Where(double.IsFinite).DefaultIfEmpty().Max());

    /// <summary>The largest value that it has.</summary>
    public double Highest => highest.Value;

    /// <summary>Reads an ESRI ASCII raster or a table of points, whichever the file holds.</summary>
    public static Raster Read(ValueTable source, int dimensions) => EsriRaster.IsOne(source.File)
        ? EsriRaster.Read(source.File, dimensions)
        : PointTable.Read(source, dimensions);

    /// <summary>
    /// The largest number in single precision means no data too, to however many digits it is written.
    /// </summary>
    public static double OrNoData(double value, double noData) =>
        value == noData || Math.Abs(value) is > 3.39e38 and < 3.41e38 ? double.NaN : value;

    /// <summary>The value at a place, linear along each axis; NaN where <see cref="Lack"/> has the reason.</summary>
    public double At(Vec position) => Interpolate(position, out _);

    public string Lack(Vec position)
    {
        Interpolate(position, out var gap);
        var extents = axes.Select((axis, i) => $"{"xyz"[i]} from {axis.Lower:G10} to {axis.Upper:G10}");
        return gap is { } node
            ? $"has no data at {string.Join(", ", axes.Select((_, i) => $"{"xyz"[i]} = {node.Along(i):G10}"))}"
            : $"covers only {string.Join(" and ", extents)}";
    }

    private double Interpolate(Vec position, out Vec? gap)
    {
        gap = null;
        Span<(int Index, double Weight)> places = stackalloc (int, double)[axes.Length];
        for (var axis = 0; axis < axes.Length; axis++)
        {
            if (!axes[axis].Covers(position.Along(axis)))
                return double.NaN;
            places[axis] = axes[axis].Locate(position.Along(axis));
        }

        return Blend(places, axes.Length - 1, 0, position, ref gap);
    }

    /// <summary>
    /// Interpolates along an axis between the interpolations along those before it. A plain stays exactly flat.
    /// </summary>
    private double Blend(ReadOnlySpan<(int Index, double Weight)> places, int axis, int row, Vec node, ref Vec? gap)
    {
        var (index, weight) = places[axis];
        Span<double> ends = [0, 0];
        for (var end = 0; end < (weight > 0 ? 2 : 1); end++)
        {
            var (nodes, at) = (axes[axis].Nodes, index + end);
            node = node.With(axis, nodes[at]);
            ends[end] = axis == 0 ? rows[row][at] : Blend(places, axis - 1, (row * nodes.Length) + at, node, ref gap);
            if (double.IsNaN(ends[end]))
                gap ??= node;
        }

        return weight > 0 ? ends[0] + (weight * (ends[1] - ends[0])) : ends[0];
    }
}
