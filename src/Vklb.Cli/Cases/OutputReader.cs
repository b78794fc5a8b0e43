using Vklb.Cli.Input;
using Vklb.Laws;
using Vklb.Stepping;

namespace Vklb.Cli.Cases;

/// <summary>Reads [output].</summary>
internal static class OutputReader
{
    private const int MostFrames = 100_000;
    private const string Gauges = "output.gauges";

    public static OutputOptions Read(
        Settings settings, Problem problem, double end, IReadOnlyDictionary<string, double> parameters)
    {
        settings.Allow("output", ["every", "formats", "plot", "range"], "gauges");
        var every = settings["output.every"]?.Positive();
        if (end / every > MostFrames)
            throw settings.Fault("output.every", $"gives {end / every:G3} frames, over the limit of {MostFrames:N0}");

        string[] formats = [.. settings["output.formats"]?.Items().Select(item => item.Word("csv", "vtk", "png", "gif"))
            ?? [problem.Grid.Dimensions == 1 ? "csv" : "vtk", "png"]];
        if (formats.Contains("gif") && every is null)
            throw settings.Fault("output.formats", "a gif is made of frames, so it needs output.every");

        Interval? range = settings["output.range"]?.Items().Select(item => item.Number()).ToArray() switch
        {
            null => null,
            [var low, var high] when low < high => new(low, high),
            _ => throw settings.Fault("output.range", "must be [low, high], with low below high"),
        };
        return new(every, formats, ReadPlotted(settings, problem.Law), range)
        {
            Gauges = [.. settings.Within(Gauges).Select(setting => ReadGauge(setting, problem, parameters))],
        };
    }

    private static int[] ReadPlotted(Settings settings, Law law)
    {
        string[] names = [.. law.Columns.Select(column => column.Name)];
        string[] ordered = [.. law.Columns.OrderBy(StateReader.IsFixed).Select(column => column.Name)];
        string[] primitive = [.. ordered.Where(name => law.Primitive.Any(column => column.Name == name))];
        var chosen = settings["output.plot"]?.Items().Select(item => item.Word(names)).ToArray();
        if (chosen is [])
            throw settings.Fault("output.plot", "must name at least one variable");
        var most = law.Dimensions == 1 ? 9 : chosen is null ? 1 : 3;
        return [.. (chosen ?? (primitive.Length > 0 ? primitive : ordered)).Take(most)
            .Select(name => Array.IndexOf(names, name))];
    }

    private static Gauge ReadGauge(Setting setting, Problem problem, IReadOnlyDictionary<string, double> parameters)
    {
        // A spreadsheet would take a heading that starts with a sign for a formula.
        var (name, grid) = (setting.Key[(Gauges.Length + 1)..], problem.Grid);
        if (name == "" || !char.IsLetterOrDigit(name[0]) || name.Any(char.IsControl))
            throw setting.Fault(
                $"{Spelling.Quote(name)} cannot name a gauge: start with a letter or a digit, on one line");

        double[] coordinates = [.. setting.Items().Select(item => item.Number(parameters))];
        if (coordinates.Length != grid.Dimensions)
            throw setting.Fault($"must be a place, [{string.Join(", ", "xyz"[..grid.Dimensions].AsEnumerable())}]");
        var position = Vec.Zero;
        foreach (var (axis, coordinate) in coordinates.Index())
        {
            if (coordinate < grid.Lower[axis] || coordinate > grid.Upper[axis])
            {
                throw setting.Fault($"{"xyz"[axis]} = {coordinate} is outside the grid, "
                    + $"which runs from {grid.Lower[axis]} to {grid.Upper[axis]}");
            }

            position = position.With(axis, coordinate);
        }

        return Gauge.At(name, position, problem) ?? throw setting.Fault($"{grid.Describe(position)} is inside a solid");
    }
}
