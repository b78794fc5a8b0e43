using nietras.SeparatedValues;

namespace Vklb.Cli.Input;

/// <summary>
/// Some columns of numbers in a table with any usual separator and decimal mark, read a row at a time.
/// </summary>
/// <param name="file">The table.</param>
/// <param name="layout">How it is laid out.</param>
/// <param name="columns">Which columns to read, in the order in which they are wanted.</param>
internal sealed class CsvTable(InputFile file, TableLayout layout, int[] columns)
{
    private readonly NumberReader numbers = new(file);

    public InputFile File => file;

    /// <summary>The names of the columns that are read.</summary>
    public string[] Names { get; } = [.. columns.Select(column => layout.Names[column])];

    /// <summary>Whether the last column that is read may have no value in a row, which then gives NaN.</summary>
    public bool MayHaveGaps { get; init; }

    /// <summary>
    /// The columns that have known names. Another is skipped with a warning, unless it looks like a slip.
    /// </summary>
    public static CsvTable Named(InputFile file, IReadOnlyCollection<string> known, Action<string> warn)
    {
        var layout = TableLayout.ByNames(file.FirstLines(), known) ?? throw new InputException(
            $"{file.Path}: no header was found; "
            + $"it needs a line that names the columns, from: {string.Join(", ", known)}");
        var names = layout.Names;
        foreach (var name in names.Where(name => name != "" && !known.Contains(name)))
        {
            if (known.Except(names).Where(missing => Spelling.IsNear(name, missing)).ToArray() is [_, ..] near)
                throw file.Fault(
                    layout.HeaderLine, $"unknown column {Spelling.Quote(name)}; {Spelling.Suggest(name, near)}");
            warn($"{file.Path}, line {layout.HeaderLine}: the unknown column {Spelling.Quote(name)} is skipped");
        }

        if (known.FirstOrDefault(name => names.Count(other => other == name) > 1) is { } twice)
            throw file.Fault(layout.HeaderLine, $"there are two columns named '{twice}'");
        return new(file, layout, [.. Enumerable.Range(0, names.Length).Where(column => known.Contains(names[column]))]);
    }

    public InputException HeaderFault(string cause) => file.Fault(layout.HeaderLine, cause);

    /// <summary>Gives the numbers of each row that has any, with its line.</summary>
    public void ReadRows(Action<long, double[]> take) => file.Read(text =>
    {
        for (var skipped = 0; skipped < layout.HeaderLine; skipped++)
            text.ReadLine();
        using var rows = new Sep(layout.Separator)
            .Reader(defaults => defaults with { HasHeader = false, DisableColCountCheck = true })
            .From(text);
        int[] slots = [.. layout.Names.Select((_, column) => Array.IndexOf(columns, column))];
        var (values, line, hasBegun) = (new double[columns.Length], layout.HeaderLine + 1L, false);
        foreach (var row in rows)
        {
            var breaks = LineBreaks(row.Span, line);
            if (!IsEmptyOrComment(row) && (hasBegun || !IsUnits(row.Span.ToString())))
            {
                hasBegun = true;
                Read(row, line, slots, values);
                take(line, values);
            }

            line += 1 + breaks;
        }
    });

    private static ReadOnlySpan<char> Text(SepReader.Row row, int column) =>
        row[column].Span.Trim().Trim("\"\u001A").Trim();

    /// <summary>A spreadsheet's error, such as #DIV/0!, starts as a comment does, but has numbers beside it.</summary>
    private bool IsEmptyOrComment(SepReader.Row row)
    {
        for (var i = 0; i < row.ColCount; i++)
        {
            if (Text(row, i) is ['#', not (' ' or >= '0' and <= '9'), ..])
                return !TableLayout.Split(row.Span.ToString(), layout.Separator).Any(NumberReader.IsNumber);
            if (Text(row, i) is [var first, ..])
                return first == '#';
        }

        return true;
    }

    /// <summary>Under the header may stand a row of units, or a rule. No cell of it starts as a number does.</summary>
    private bool IsUnits(string line) => TableLayout.Split(line, layout.Separator) is var cells
        && !cells.Any(cell => NumberReader.IsNumber(cell) && cell != "1")
        && cells.Count(cell => cell == "1") * 2 < cells.Count(cell => !NumberReader.IsBlank(cell));

    /// <summary>A quoted remark may run over several lines. A stray quote would swallow the rows after it.</summary>
    private int LineBreaks(ReadOnlySpan<char> row, long line)
    {
        if (row.IndexOfAny('\r', '\n') is not (>= 0 and var end))
            return 0;
        var opening = row[..end].ToString().Replace("\"\"", "");
        var quote = opening.LastIndexOf('"');
        var startsCell = quote <= 0 || opening[quote - 1] == layout.Separator;
        if (!startsCell || row.Count('"') % 2 == 1)
            throw file.Fault(line, "a quotation mark is not closed");
        return Math.Max(row.Count('\n'), row.Count('\r'));
    }

    private void Read(SepReader.Row row, long line, int[] slots, double[] values)
    {
        var column = 0;
        for (var i = 0; i < row.ColCount; i++)
        {
            var text = Text(row, i);
            if (text.IsEmpty && layout.Separator == ' ')
                continue;
            if (column < slots.Length && slots[column] >= 0)
                values[slots[column]] = Number(text, line, slots[column]);
            else if (column > 0 && (column >= slots.Length || layout.Names[column] == "") && IsSurplus(text, slots))
                throw file.Fault(line, "there are more values than the table has columns"
                    + (layout.Separator == ',' ? "; with decimal commas, separate the columns by semicolons" : ""));
            column++;
        }

        for (; column < slots.Length; column++)
        {
            if (slots[column] >= 0)
                values[slots[column]] = Number([], line, slots[column]);
        }
    }

    /// <summary>A number under no name shows that the row has split wrongly. Words there are a remark.</summary>
    private bool IsSurplus(ReadOnlySpan<char> text, int[] slots) =>
        !text.IsEmpty && NumberReader.IsNumber(text.ToString()) && !(layout.Separator == ' ' && slots[^1] < 0);

    private double Number(ReadOnlySpan<char> text, long line, int slot) =>
        MayHaveGaps && slot == columns.Length - 1 && NumberReader.IsBlank(text)
            ? double.NaN
            : numbers.Read(text, line, Names[slot]);
}
