namespace Vklb.Cli.Input.Rasters;

/// <summary>The places along one axis at which a raster has values.</summary>
/// <param name="Nodes">The places, rising.</param>
/// <param name="Lower">Where its first cell starts.</param>
/// <param name="Upper">Where its last cell ends.</param>
internal sealed record RasterAxis(double[] Nodes, double Lower, double Upper)
{
    /// <summary>A place this near a node, as a share of the spacing, is at it, and needs nothing of the next.</summary>
    private const double Rounding = 1e-6;

    /// <summary>Each node is the centre of a cell, so the outermost reach half their spacing further.</summary>
    public static RasterAxis Around(double[] nodes) => nodes.Length == 1
        ? new(nodes, nodes[0], nodes[0])
        : new(nodes, nodes[0] - ((nodes[1] - nodes[0]) / 2), nodes[^1] + ((nodes[^1] - nodes[^2]) / 2));

    public bool Covers(double place)
    {
        var slack = Rounding * (Upper > Lower ? (Upper - Lower) / Nodes.Length : Math.Abs(Upper));
        return place >= Lower - slack && place <= Upper + slack;
    }

    /// <summary>
    /// The node at or before a place, and the weight of the next. Beyond the outermost nodes, they hold.
    /// </summary>
    public (int Index, double Weight) Locate(double place)
    {
        var found = Array.BinarySearch(Nodes, place);
        var before = found >= 0 ? found : ~found - 1;
        if (before < 0 || before == Nodes.Length - 1)
            return (Math.Max(before, 0), 0);
        var weight = (place - Nodes[before]) / (Nodes[before + 1] - Nodes[before]);
        return weight < Rounding ? (before, 0) : weight > 1 - Rounding ? (before + 1, 0) : (before, weight);
    }
}
