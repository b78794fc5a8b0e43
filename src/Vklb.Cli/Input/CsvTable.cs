using System.Globalization;
using nietras.SeparatedValues;

namespace Vklb.Cli.Input;

/// <summary>A table of numbers under a header of known names, with any usual separator and decimal mark, read a row at a time.</summary>
internal sealed class CsvTable
{
    private const int MostTitleLines = 200;
    private const string Separators = ";\t,| ";

    private readonly InputFile file;
    private readonly char separator;
    private (char Mark, int Line) decimalMark;

    public CsvTable(InputFile file, IReadOnlyCollection<string> known)
    {
        this.file = file;
        using var text = Guard(file.Open);
        var lines = Guard(() => Enumerable.Range(0, MostTitleLines).Select(_ => text.ReadLine()).OfType<string>().ToArray());

        // The header is the last line that some separator splits into mostly known names; a title above it may have a few.
        var headers =
            from line in lines.Index()
            from mark in Separators
            let names = line.Item.TrimStart('#', ' ').Split(mark, mark == ' ' ? StringSplitOptions.RemoveEmptyEntries : default)
                .Select(Name).ToArray()
            let score = names.Count(known.Contains)
            where score > 0
            orderby 2 * score >= names.Count(name => name != "") descending, line.Index descending, score descending
            select (Line: line.Index + 1, Mark: mark, Names: names);
        (HeaderLine, separator, Names) = headers.FirstOrDefault();
        if (Names is null)
            throw new InputException(
                $"{file.Path}: no header was found; it needs a line that names the columns, from: {string.Join(", ", known)}");
        if (Names.FirstOrDefault(name => name != "" && !known.Contains(name)) is { } unknown)
            throw Fault(HeaderLine, $"unknown column {Spelling.Quote(unknown)}; {Spelling.Suggest(unknown, known)}");
        if (Names.FirstOrDefault(name => name != "" && Names.Count(other => other == name) > 1) is { } twice)
            throw Fault(HeaderLine, $"there are two columns named '{twice}'");
    }

    public int HeaderLine { get; }

    /// <summary>The name of each column, empty for one that has none and is passed over.</summary>
    public string[] Names { get; }

    public InputException Fault(int line, string cause) => new($"{file.Path}, line {line}: {cause}");

    /// <summary>Gives each row that is not empty, with its line number.</summary>
    public void ReadRows(Action<int, double[]> take) => Guard(() =>
    {
        using var text = file.Open();
        for (var line = 0; line < HeaderLine; line++)
            text.ReadLine();
        var options = new Sep(separator)
            .Reader(defaults => defaults with { HasHeader = false, DisableColCountCheck = true, Unescape = true, Trim = SepTrim.All });
        using var rows = options.From(text);
        var values = new double[Names.Length];
        foreach (var row in rows)
        {
            if (Read(row, HeaderLine + row.LineNumberFrom, values))
                take(HeaderLine + row.LineNumberFrom, values);
        }

        return values;
    });

    private static string Name(string cell) => Spelling.Normal(cell.Trim().Trim('"', '\'')).Replace(' ', '_');

    private bool Read(SepReader.Row row, int line, double[] values)
    {
        var isEmpty = true;
        for (var i = 0; i < row.ColCount && isEmpty; i++)
            isEmpty = row[i].Span.Trim().Trim('\u001A').IsEmpty;
        if (isEmpty || row[0].Span is "#" or ['#', ' ', ..])
            return false;

        var column = 0;
        for (var i = 0; i < row.ColCount; i++)
        {
            var cell = row[i].Span.Trim();
            if (cell.IsEmpty && (separator == ' ' || column >= Names.Length))
                continue;

            // Only a leading column, such as a row number, may have values and no name.
            if (column >= Names.Length || (Names[column] == "" && column > 0 && !cell.IsEmpty))
                throw Fault(line, "there are more values than names in the header"
                    + (separator == ',' ? "; with decimal commas, separate the columns by semicolons" : ""));
            values[column] = Names[column] == "" ? 0 : Number(cell, line, Names[column]);
            column++;
        }

        return Names.Skip(column).FirstOrDefault(name => name != "") is { } missing
            ? throw Fault(line, $"there is no value for {missing}")
            : true;
    }

    private double Number(ReadOnlySpan<char> cell, int line, string name)
    {
        var mark = cell.Contains(',') ? ',' : cell.Contains('.') ? '.' : default;
        if (mark != default && decimalMark.Mark == default)
            decimalMark = (mark, line);
        if (mark != default && (mark != decimalMark.Mark || (mark == ',' && cell.Contains('.'))))
            throw Fault(line,
                $"{name} is {Spelling.Quote(cell.ToString())}, which is ambiguous: both '.' and ',' occur in numbers "
                + $"from line {decimalMark.Line}; use one decimal mark and no thousands separator");
        var plain = mark == ',' || cell.Contains('\u2212') ? cell.ToString().Replace(',', '.').Replace('\u2212', '-') : cell;
        return double.TryParse(plain, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && double.IsFinite(value)
            ? value
            : throw Fault(line, cell.IsEmpty
                ? $"there is no value for {name}"
                : $"{name} is {Spelling.Quote(cell.ToString())}, which is not a finite number");
    }

    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            throw new InputException($"{file.Path}: not a table of numbers: {error.Message}");
        }
    }
}
