using System.Runtime.InteropServices;
using Vklb.Blocks;
using Vklb.Cli.Cases;
using Vklb.Cli.Output;
using Vklb.Cli.Solutions;
using Vklb.Laws;
using Vklb.Stepping;

namespace Vklb.Cli.Plots;

/// <summary>
/// What a plot needs of a run at one time: the plotted columns, of the middle plane in 3D, averaged down to what a
/// screen can show.
/// </summary>
internal sealed class Picture
{
    /// <summary>Less than this share of the greatest depth is drawn as dry.</summary>
    private const double Film = 1e-4;

    private readonly Case subject;
    private readonly Box box;
    private readonly Cell size;
    private readonly double time;
    private readonly double[] values;

    private Picture(Case subject, double time, Func<Box, Cell, double[]> fill)
    {
        var grid = subject.Problem.Grid;
        (this.subject, this.time, box) = (subject, time, new Box(default, grid.Size).Slab(2, grid.Size.Z / 2, 1));
        size = new(Math.Min(grid.Size.X, grid.Dimensions == 1 ? 4096 : 900), Math.Min(grid.Size.Y, 560), 1);
        values = fill(box, size);
    }

    /// <summary>The span of each plotted column.</summary>
    public Interval[] Ranges => [.. Plotted.Select((_, i) => Charts.Span(Column(i)))];

    public string[] Names => [.. Plotted.Select(column => subject.Problem.Law.Columns[column].Name)];

    private string XLabel => subject.Problem.Grid.Geometry == Geometry.Cartesian ? "x" : "x (radius)";

    private int[] Plotted => subject.Output.Plotted;

    /// <summary>Every rank must call it; only rank 0's picture has values.</summary>
    public static Picture Take(Case subject, Solver solver) => new(subject, solver.Clock.Time, (box, size) =>
    {
        var (plotted, problem) = (subject.Output.Plotted, subject.Problem);
        int[] columns = [.. plotted, .. Depth(problem.Law)];
        var averages = new Averager(box.Size, size, columns.Length);
        var solid = Array.ConvertAll(columns, _ => double.NaN);
        Columns.Visit(solver, box, columns,
            (cell, values) => averages.Add(
                cell with { Z = 0 }, problem.Solid?.Invoke(problem.Grid.Center(cell)) == true ? solid : values));
        return columns.Length == plotted.Length ? averages.Values : WithoutDryGround(averages.Values, subject);
    });

    /// <summary>Null if the file was saved for other plotted columns.</summary>
    public static Picture? Load(Case subject, string path)
    {
        var numbers = MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(path)).ToArray();
        var picture = new Picture(subject, numbers.FirstOrDefault(), (_, _) => [.. numbers.Skip(1)]);
        return picture.values.Length == picture.size.Volume * picture.Plotted.Length ? picture : null;
    }

    public void Save(string path) =>
        AtomicFile.Write(path, stream => stream.Write(MemoryMarshal.AsBytes<double>([time, .. values])));

    public double[] Column(int index) => [.. values.Where((_, i) => i % Plotted.Length == index)];

    /// <summary>A plotted column along x, in 1D.</summary>
    public Curve Profile(int index, string label) => new(label, Centres(size.X), Column(index));

    /// <summary>The case's solution for a plotted column, if it has one at this time.</summary>
    public Curve? Solution(int index)
    {
        if (subject.Exact is not { } exact || !exact.HoldsAt(time)
            || Array.IndexOf(exact.Columns, Plotted[index]) is not (>= 0 and var place))
            return null;
        double[] xs = Centres(1500), sample = new double[exact.Columns.Length];
        return new(exact.Label, xs, Array.ConvertAll(xs, x =>
        {
            exact.Sample(new(x), time, sample);
            return sample[place];
        }), IsSolution: true);
    }

    public Map Map(int index, Interval range)
    {
        var grid = subject.Problem.Grid;
        return new(
            XLabel, "y", Names[index], new(grid.Lower[0], grid.Upper[0]), new(grid.Lower[1], grid.Upper[1]), size.X,
            Column(index), range);
    }

    /// <param name="path">The PNG file.</param>
    /// <param name="ranges">The scale of each plotted column, or null to fit this picture.</param>
    public void Draw(string path, Interval[]? ranges)
    {
        var grid = subject.Problem.Grid;
        var title =
            $"{subject.Name}, t = {time:G6}, {string.Join(" × ", grid.Cells)} cells{(grid.Dimensions == 3 ? $", z = {grid.Center(box.Lower).Z:G4}" : "")}";
        if (grid.Dimensions > 1)
            Charts.HeatMaps(path, title, [.. (ranges ?? Ranges).Select((range, i) => Map(i, range))]);
        else
            Charts.Lines(path, title, [.. Plotted.Select(
                (_, i) => new Panel(
                    XLabel, Names[i], [.. new[] { Profile(i, "Vklb"), Solution(i) }.OfType<Curve>()], ranges?[i]))]);
    }

    /// <summary>The column that shows the shore on a map of a law with a bed, if this is one.</summary>
    private static int[] Depth(Law law) =>
        law.Dimensions > 1 && law.Layout.CanDry && law.Conserved.Any(StateReader.IsFixed)
            ? [law.Layout.NonNegative[0]]
            : [];

    /// <summary>Takes each cell's plotted values and its depth. A dry cell keeps only its fixed fields.</summary>
    private static double[] WithoutDryGround(double[] values, Case subject)
    {
        bool[] isFixed =
            [.. subject.Output.Plotted.Select(column => StateReader.IsFixed(subject.Problem.Law.Columns[column]))];
        var cells = values.Chunk(isFixed.Length + 1);
        var film = Film * cells.Max(cell => cell[^1]);
        return [.. cells.SelectMany(
            cell => isFixed.Select((stays, i) => stays || cell[^1] > film ? cell[i] : double.NaN))];
    }

    private double[] Centres(int count)
    {
        var grid = subject.Problem.Grid;
        return [.. Enumerable.Range(0, count)
            .Select(i => grid.Lower[0] + ((i + 0.5) * (grid.Upper[0] - grid.Lower[0]) / count))];
    }
}
