using Vklb.Cli.Cases;
using Vklb.Cli.Output;
using Vklb.Cli.Plots;
using Vklb.Stepping;

namespace Vklb.Cli.Runs;

/// <summary>Writes the frames, the history and the final state of a run. Every rank makes the same calls.</summary>
internal sealed class Recorder(Case subject, Solver solver, Journal journal, string folder)
{
    /// <summary>A frame this close to the end, as a share of the interval, is the end: 3 × 0.1 is not 0.3.</summary>
    private const double Rounding = 1e-9;

    private readonly bool isRoot = solver.Domain.Ranks.Rank == 0;
    private readonly int[] bounded = [.. subject.Problem.Law.Columns.Index().Where(column => column.Item.IsBounded)
        .Select(column => column.Index)];

    /// <summary>The time of the next frame, or else the end.</summary>
    public double NextStop => subject.Output.Every is { } every
        && (Math.Floor((solver.Clock.Time / every) + Rounding) + 1) * every is var next
        && next < subject.End - (Rounding * every)
        ? next
        : subject.End;

    private Interval[]? FixedScale => subject.Output.Range is { } range
        ? [.. subject.Output.Plotted.Select(_ => range)]
        : null;

    public static string FrameName(int index) => $"frame-{index:D5}";

    /// <summary>Starts the files that grow, from what the journal has.</summary>
    public void Open()
    {
        if (!isRoot)
            return;
        var law = subject.Problem.Law;
        string[] names = ["time", .. law.Conserved.Select(each => $"total_{each.Name}"),
            .. bounded.Select(column => $"min_{law.Columns[column].Name}")];
        AtomicFile.WriteLines(
            At("history.csv"), journal.History.Select(row => string.Join(',', row)).Prepend(string.Join(',', names)));
        if (subject.Output.Every is not null && Wants("vtk"))
            SeriesIndex.Write(At("frames.pvd"),
                journal.Frames.Where(frame => frame.Vtk != "").Select(frame => (frame.Time, frame.Vtk)));
    }

    /// <summary>Records the present time: a row of the history, and a frame if one is due.</summary>
    public void Record()
    {
        var time = solver.Clock.Time;
        RecordHistory();
        if (subject.Output.Every is not { } every || Math.Abs(Math.IEEERemainder(time, every)) > 2 * Rounding * every)
            return;

        var name = FrameName(journal.Frames.Count);
        var vtk = WriteData(name, Wants("csv"));
        if (vtk != "" && isRoot)
            SeriesIndex.Append(At("frames.pvd"), time, vtk);
        if ((Wants("png") || Wants("gif")) && Picture.Take(subject, solver) is var picture && isRoot)
        {
            // One scale for the series is known only at its end, so the values wait on disk until then.
            if (FixedScale is { } scale)
                picture.Draw(At(name + ".png"), scale);
            else
                picture.Save(At(name + ".picture"));
        }

        journal.Frames.Add(new(time, vtk));
    }

    public double[] RecordHistory()
    {
        if (journal.History is [.., var last] && last[0] == solver.Clock.Time)
            return last[1..(1 + subject.Problem.Law.Variables)];
        var measures = solver.Measure();
        journal.History.Add(
            [solver.Clock.Time, .. measures.Totals, .. bounded.Select(column => measures.Least[column])]);
        if (isRoot)
            File.AppendAllText(At("history.csv"), string.Join(',', journal.History[^1]) + "\n");
        return measures.Totals;
    }

    /// <summary>
    /// Settles the scale of the series. A run that goes on later keeps it, and so leaves its earlier frames as they
    /// are.
    /// </summary>
    public void ChooseScale()
    {
        if (!isRoot || journal.Scale.Length == subject.Output.Plotted.Length
            || Waiting().Select(each => each.Picture.Ranges).ToArray() is not { Length: > 0 } ranges)
            return;
        journal.Scale =
            [.. subject.Output.Plotted.Select((_, i) => new Interval(
                ranges.Min(each => each[i].Low), ranges.Max(each => each[i].High)))];
    }

    /// <summary>Writes the present state as final or last-good, and draws the frames that have waited.</summary>
    public void Finish(string name)
    {
        WriteData(name, csv: Wants("csv") || subject.Settings["output.formats"] is null);
        if (Wants("png") && Picture.Take(subject, solver) is var final && isRoot)
            final.Draw(At(name + ".png"), FixedScale);
        if (!isRoot || !(Wants("png") || Wants("gif")) || !Canvas.CanDraw())
            return;

        foreach (var (path, picture) in Waiting())
        {
            picture.Draw(Path.ChangeExtension(path, ".png"), journal.Scale);
            File.Delete(path);
        }

        if (Wants("gif"))
            Animation.Write(At("frames.gif"), journal.Frames.Select((_, index) => At(FrameName(index) + ".png")));
    }

    private IEnumerable<(string Path, Picture Picture)> Waiting() =>
        from index in Enumerable.Range(0, journal.Frames.Count)
        let path = At(FrameName(index) + ".picture")
        where File.Exists(path)
        let picture = Picture.Load(subject, path)
        where picture is not null
        select (path, picture);

    private string WriteData(string name, bool csv)
    {
        if (csv)
            AtomicFile.Write(isRoot ? At(name + ".csv") : null, stream => CsvWriter.Write(solver, stream));
        return Wants("vtk") ? new VtkWriter(solver).Write(folder, name) : "";
    }

    private bool Wants(string format) => subject.Output.Formats.Contains(format);

    private string At(string name) => Path.Combine(folder, name);
}
