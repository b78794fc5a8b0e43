using System.Globalization;
using System.Text;
using Vklb.Cli.Cases;

namespace Vklb.Cli.Output;

/// <summary>
/// gauges.csv, which grows by a row at each step. A checkpoint does not hold its rows: the file is on the disk before
/// each checkpoint is, and a resumed run cuts off what came after.
/// </summary>
internal sealed class GaugeTable : IDisposable
{
    public const string FileName = "gauges.csv";

    /// <summary>Says where the gauges are, and so shows a resumed run whether they have moved.</summary>
    public const string PlacesName = "gauge-places.csv";

    private readonly FileStream stream;
    private readonly MemoryStream pending = new();
    private long written = Environment.TickCount64;

    private GaugeTable(string path) =>
        stream = new(path, FileMode.Append, FileAccess.Write, FileShare.Read, bufferSize: 0);

    public double LastTime { get; private set; } = double.NegativeInfinity;

    /// <summary>Opens the table with only its rows from before a time.</summary>
    public static GaugeTable Open(string folder, Case subject, double time, Action<string> note)
    {
        var (path, placesPath) = (Path.Combine(folder, FileName), Path.Combine(folder, PlacesName));
        var (header, places) = (Header(subject), Places(subject));
        var isSame = File.Exists(path) && Lines(path).FirstOrDefault() == header
            && (!File.Exists(placesPath) || Lines(placesPath).SequenceEqual(places));
        if (!isSame && File.Exists(path))
        {
            var earlier = Path.Combine(folder, $"gauges-until-{time}.csv");
            File.Move(path, earlier, overwrite: true);
            note($"{path} is not of these gauges, or they have changed; it is kept as {earlier}");
        }
        else if (!isSame && time > 0)
        {
            note($"there is no {path} to go on with, so the gauges start at t = {time:G6}");
        }

        var width = 1 + (subject.Output.Gauges.Length * subject.Problem.Law.Columns.Length);
        var kept = isSame ? Lines(path).Skip(1).TakeWhile(line => IsRowBefore(line.Split(','), time, width)) : [];
        AtomicFile.WriteLines(path, kept.Prepend(header), durable: isSame);
        AtomicFile.WriteLines(placesPath, places);
        return new(path);
    }

    /// <summary>Rows go out about once a second, whole, so that a run can be watched.</summary>
    public void Add(double[] row)
    {
        LastTime = row[0];
        pending.Write(Encoding.ASCII.GetBytes(string.Join(',', row) + "\n"));
        if (Environment.TickCount64 - written > 1000 || pending.Length > 1 << 20)
            Write();
    }

    public void Save()
    {
        Write();
        AtomicFile.Naming(stream.Name, () => Disk.Sync(stream));
    }

    /// <summary>The cells of each row so far.</summary>
    public IEnumerable<string[]> Rows()
    {
        Write();
        return Lines(stream.Name).Skip(1).Select(line => line.Split(','));
    }

    public void Dispose() => stream.Dispose();

    private static string Header(Case subject) => string.Join(',', subject.Output.Gauges
        .SelectMany(_ => subject.Problem.Law.Columns, (gauge, column) => Cell($"{gauge.Name}_{column.Name}"))
        .Prepend("time"));

    private static string[] Places(Case subject)
    {
        var axes = Enumerable.Range(0, subject.Problem.Grid.Dimensions);
        return
        [
            $"gauge,{string.Join(',', axes.Select(axis => "xyz"[axis]))}",
            .. subject.Output.Gauges.Select(
                gauge => $"{Cell(gauge.Name)},{string.Join(',', axes.Select(gauge.Position.Along))}"),
        ];
    }

    private static string Cell(string text) =>
        text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"")}\"" : text;

    /// <summary>A crash may have left rows from after the checkpoint, the last of them cut short.</summary>
    private static bool IsRowBefore(string[] cells, double time, int width) =>
        cells.Length == width
        && double.TryParse(cells[0], CultureInfo.InvariantCulture, out var rowTime)
        && rowTime < time;

    private static IEnumerable<string> Lines(string path)
    {
        using var text = new StreamReader(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite));
        while (text.ReadLine() is { } line)
            yield return line;
    }

    private void Write()
    {
        AtomicFile.Naming(stream.Name, () => pending.WriteTo(stream));
        pending.SetLength(0);
        written = Environment.TickCount64;
    }
}
