namespace Vklb.Cli.Input;

/// <summary>Finds the columns of a table that gives one value by place or by time, whatever they are called.</summary>
/// <param name="File">The table.</param>
/// <param name="Variable">The variable that it is for.</param>
/// <param name="Column">The name of the value's column, if the case gives it.</param>
internal sealed record ValueTable(InputFile File, string Variable, string? Column)
{
    private static readonly Dictionary<string, string[]> Synonyms = new()
    {
        ["x"] = ["x", "easting", "east", "lon", "long", "longitude"],
        ["y"] = ["y", "northing", "north", "lat", "latitude"],
        ["z"] = ["z"],
        ["time"] = ["time", "t", "seconds", "time_s", "t_s"],
    };

    /// <summary>The coordinates, then the value. Columns that their names do not tell apart are taken in that order.</summary>
    /// <param name="coordinates">Some of x, y, z and time.</param>
    /// <param name="mayHaveGaps">Whether a row may have no value.</param>
    public CsvTable Open(string[] coordinates, bool mayHaveGaps = false)
    {
        string[][] roles = [.. coordinates.Select(name => Synonyms[name]), Column is null ? [Variable, "value"] : [TableLayout.Name(Column)]];
        var wanted = $"{string.Join(", ", coordinates)} and the value";
        var lines = File.FirstLines();
        var layout = TableLayout.ByNumbers(lines, [.. roles.SelectMany(names => names)])
            ?? throw new InputException($"{File.Path}: no rows of numbers were found; it needs columns of {wanted}");
        InputException Fault(string cause) => File.Fault(Math.Max(1, layout.HeaderLine), cause);

        var columns = Array.ConvertAll(roles, names =>
            names.Select(name => Array.IndexOf(layout.Names, name)).FirstOrDefault(column => column >= 0, -1));
        if (Column is not null && columns[^1] < 0)
            throw Fault($"there is no column {Spelling.Quote(Column)}; {Spelling.Suggest(Column, layout.Names)}");
        if (columns.FirstOrDefault(column => column >= 0 && layout.Names.Count(layout.Names[column].Equals) > 1, -1) is >= 0 and var twice)
            throw Fault($"there are two columns named {Spelling.Quote(layout.Names[twice])}");

        var others = new Queue<int>(NumericColumns(lines, layout).Except(columns));
        if (columns.Count(column => column < 0) is > 0 and var unnamed && unnamed != others.Count)
        {
            var found = string.Join(", ", NumericColumns(lines, layout).Select(column => Spelling.Quote(layout.Names[column])));
            throw Fault($"it needs columns of {wanted}, but has numbers under {found}" + (unnamed > others.Count ? ""
                : "; name the columns, and choose the value's with column = \"NAME\" beside the file"
                    + (layout.Separator == ',' ? ". With decimal commas, separate the columns by semicolons" : "")));
        }

        return new(File, layout, [.. columns.Select(column => column >= 0 ? column : others.Dequeue())])
        {
            MayHaveGaps = mayHaveGaps,
        };
    }

    /// <summary>The named columns that do not hold mostly words, as one of remarks or dates does.</summary>
    private static IEnumerable<int> NumericColumns(string[] lines, TableLayout layout)
    {
        var rows = lines[layout.HeaderLine..].Where(line => !line.StartsWith('#'))
            .Select(line => TableLayout.Split(line, layout.Separator))
            .Where(cells => cells.Any(NumberReader.IsNumber)).ToArray();
        return Enumerable.Range(0, layout.Names.Length).Where(column =>
        {
            var cells = rows.Select(row => row.ElementAtOrDefault(column) ?? "").Where(cell => cell != "").ToArray();
            var words = cells.Count(cell => !NumberReader.IsNumber(cell) && !NumberReader.IsBlank(cell));
            return layout.Names[column] != "" && cells.Length > 0 && 2 * words <= cells.Length;
        });
    }
}
