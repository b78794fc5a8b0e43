using ScottPlot;
using Vklb.Cli.Cases;

namespace Vklb.Cli.Plots;

/// <summary>A line of a chart. A solution is drawn thin and black, beneath the others.</summary>
internal sealed record Curve(string Label, double[] X, double[] Y, bool IsSolution = false);

internal sealed record Panel(string XLabel, string YLabel, Curve[] Curves, Interval? Range = null)
{
    /// <summary>Whether the curves are named under the plot, since they may fill any corner of it.</summary>
    public bool HasLegendBelow { get; init; }
}

/// <summary>Values over a rectangle, x varying fastest from the lower left. NaN is drawn grey.</summary>
internal sealed record Map(string XLabel, string YLabel, string Label,
    Interval X, Interval Y, int Columns, double[] Values, Interval Range)
{
    /// <summary>Whether x and y are both lengths, and are drawn to one scale.</summary>
    public bool IsToScale { get; init; } = true;
}

internal static class Charts
{
    private static readonly string[] Palette = ["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9"];

    /// <summary>The span of the finite values, widened if they are all alike.</summary>
    public static Interval Span(IEnumerable<double> values)
    {
        var (low, high) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (var value in values.Where(double.IsFinite))
            (low, high) = (Math.Min(low, value), Math.Max(high, value));
        var margin = low > high || high - low > 1e-11 * Math.Abs(high) ? 0 : high == 0 ? 1 : 0.1 * Math.Abs(high);
        return low > high ? new(0, 1) : new(low - margin, high + margin);
    }

    public static void Lines(string? path, string title, IReadOnlyList<Panel> panels) =>
        Canvas.Save(path, title, panels.Select((panel, i) => Draw(panel, hasLegend: i == 0 && panel.Curves.Length > 1)),
            panels.Count == 1 ? 720 : 440, panels.Count == 1 ? 460 : 340);

    /// <summary>Lines on logarithmic axes, with a tick at each x if those are whole numbers.</summary>
    public static void LogLog(string path, string title, IReadOnlyList<Panel> panels) => Canvas.Save(path, title,
        panels.Select(panel =>
        {
            Curve[] curves =
                [.. panel.Curves.Select(curve =>
                    curve with { X = [.. curve.X.Select(Math.Log10)], Y = [.. curve.Y.Select(Math.Log10)] })];
            var plot = Draw(panel with { Curves = curves }, hasLegend: true, markers: true);
            double[] xs = [.. panel.Curves.SelectMany(curve => curve.X).Distinct()];
            double[] ys = LogTicks(curves.SelectMany(curve => curve.Y));
            xs = xs.All(double.IsInteger) ? xs : LogTicks(curves.SelectMany(curve => curve.X));
            plot.Axes.Bottom.SetTicks([.. xs.Select(Math.Log10)], [.. xs.Select(x => $"{x:G6}")]);
            plot.Axes.Left.SetTicks([.. ys.Select(Math.Log10)], [.. ys.Select(y => $"{y:0.#e+0}")]);
            plot.Legend.Alignment = Alignment.LowerLeft;
            return plot;
        }), 480, 400);

    public static void HeatMaps(string path, string title, params Map[] maps)
    {
        var aspect = maps[0].IsToScale
            ? Math.Clamp((maps[0].Y.High - maps[0].Y.Low) / (maps[0].X.High - maps[0].X.Low), 0.15, 4)
            : 0.75;
        var across = (int)Math.Min((maps.Length > 1 ? 400 : 560) / aspect, maps.Length > 1 ? 400 : 900);
        var padding = new PixelPadding(left: 70, right: 130, bottom: 50, top: 8);
        Canvas.Save(
            path, title, maps.Select(map => Draw(map, padding)), Math.Max(across, 240) + (int)padding.Horizontal,
            (int)((Math.Max(across, 240) * aspect) + padding.Vertical));
    }

    private static Plot Draw(Panel panel, bool hasLegend, bool markers = false)
    {
        var (plot, colour) = (Labelled(panel.XLabel, panel.YLabel), 0);
        LinePattern[] patterns = [LinePattern.Solid, LinePattern.DenselyDashed, LinePattern.Dotted];
        hasLegend |= panel.HasLegendBelow;
        foreach (var curve in panel.Curves.OrderBy(curve => !curve.IsSolution))
        {
            var line = plot.Add.Scatter(curve.X, curve.Y.Select(y => double.IsFinite(y) ? y : double.NaN).ToArray());
            line.LinePattern = patterns[colour / Palette.Length % patterns.Length];
            line.Color = curve.IsSolution ? Colors.Black : Color.FromHex(Palette[colour++ % Palette.Length]);
            (line.LineWidth, line.MarkerSize, line.LegendText) = (curve.IsSolution
                ? 1
                : 1.6f, markers ? 6 : 0, hasLegend ? curve.Label : "");
        }

        Interval x = Span(panel.Curves.SelectMany(curve => curve.X));
        Interval y = panel.Range ?? Span(panel.Curves.SelectMany(curve => curve.Y));
        double across = (markers ? 0.05 : 0) * (x.High - x.Low), up = 0.06 * (y.High - y.Low);
        plot.Axes.SetLimits(x.Low - across, x.High + across, y.Low - up, y.High + up);

        // The legend goes in whichever right-hand corner the first curve leaves free.
        plot.Legend.Alignment = panel.Curves is [{ Y: [.., var last] }, ..] && last > (y.Low + y.High) / 2
            ? Alignment.LowerRight
            : Alignment.UpperRight;
        plot.Legend.ShadowColor = Colors.Transparent;
        if (panel.HasLegendBelow)
        {
            plot.ShowLegend(Edge.Bottom);
            plot.Legend.OutlineWidth = 0;
        }

        return plot;
    }

    private static Plot Draw(Map map, PixelPadding padding)
    {
        var (plot, rows) = (Labelled(map.XLabel, map.YLabel), map.Values.Length / map.Columns);
        var image = new double[rows, map.Columns];
        for (var i = 0; i < map.Values.Length; i++)
            image[rows - 1 - (i / map.Columns), i % map.Columns] =
                Math.Clamp(map.Values[i], map.Range.Low, map.Range.High);
        var heat = plot.Add.Heatmap(image);
        (heat.Colormap, heat.NaNCellColor, heat.ManualRange) = (new ScottPlot.Colormaps.Viridis(), Colors.Gray,
            new(map.Range.Low, map.Range.High));
        heat.Rectangle = new CoordinateRect(map.X.Low, map.X.High, map.Y.Low, map.Y.High);
        var bar = plot.Add.ColorBar(heat);
        (bar.Label, bar.Width, bar.Axis.TickGenerator) = (map.Label, 18, Ticks());
        plot.HideGrid();
        plot.Axes.SetLimits(map.X.Low, map.X.High, map.Y.Low, map.Y.High);
        plot.Layout.Fixed(padding);
        return plot;
    }

    private static double[] LogTicks(IEnumerable<double> logarithms)
    {
        var (low, high) = Span(logarithms);
        double[] steps = high - low > 3 ? [1] : high - low > 0.7 ? [1, 2, 5] : [1, 1.5, 2, 3, 4, 5, 6, 8];
        return [.. Enumerable.Range((int)Math.Floor(low), (int)(high - low) + 2)
            .SelectMany(decade => steps.Select(step => step * Math.Pow(10, decade)))];
    }

    private static Plot Labelled(string x, string y)
    {
        var plot = Canvas.NewPlot();
        plot.XLabel(x, 14);
        plot.YLabel(y, 14);
        (plot.Axes.Bottom.TickGenerator, plot.Axes.Left.TickGenerator) = (Ticks(), Ticks());
        return plot;
    }

    private static ScottPlot.TickGenerators.NumericAutomatic Ticks() =>
        new() { LabelFormatter = value => $"{value + 0.0:G9}".Replace("E", "e") };
}
