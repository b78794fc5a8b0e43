using System.Globalization;
using Vklb.Cli.Cases;
using Vklb.Cli.Output;

namespace Vklb.Cli.Plots;

/// <summary>Draws each plotted variable against time, with a curve for each gauge.</summary>
internal static class GaugePlot
{
    /// <summary>A long table is cut into this many spans of time, of which each keeps its extremes.</summary>
    private const int Spans = 2000;

    public static void Draw(string path, Case subject, GaugeTable table)
    {
        var (law, gauges, plotted) = (subject.Problem.Law, subject.Output.Gauges, subject.Output.Plotted);
        var traces = Array.ConvertAll(plotted, column => gauges
            .Select((gauge, g) => new Trace(gauge.Name, 1 + (g * law.Columns.Length) + column)).ToArray());
        foreach (var cells in table.Rows())
        {
            var time = Number(cells[0]);
            foreach (var trace in traces.SelectMany(panel => panel))
                trace.Add((int)(Spans * time / table.LastTime), time, Number(cells[trace.Column]));
        }

        Panel Show(int column, Trace[] curves) =>
            new("time", law.Columns[column].Name, [.. curves.Select(trace => trace.Curve())]) { HasLegendBelow = true };
        Charts.Lines(path, $"{subject.Name}, gauges", [.. plotted.Zip(traces, Show)]);
    }

    private static double Number(string cell) =>
        double.TryParse(cell, CultureInfo.InvariantCulture, out var value) ? value : double.NaN;

    private sealed record Trace(string Name, int Column)
    {
        private readonly Dictionary<int, (Point Low, Point High)> spans = [];

        public void Add(int span, double time, double value)
        {
            var point = new Point(time, value);
            var (low, high) = spans.GetValueOrDefault(span, (point, point));
            spans[span] = (value < low.Value ? point : low, value > high.Value ? point : high);
        }

        public Curve Curve()
        {
            Point[] points =
                [.. spans.Values.SelectMany(span => new[] { span.Low, span.High }).OrderBy(point => point.Time)];
            return new(Name, [.. points.Select(point => point.Time)], [.. points.Select(point => point.Value)]);
        }
    }

    private readonly record struct Point(double Time, double Value);
}
