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

    /// <summary>
    /// The coordinates, then the value. Columns that their names do not tell apart are taken in that order.
    /// </summary>
    /// <param name="coordinates">Some of x, y, z and time.</param>
    /// <param name="mayHaveGaps">Whether a row may have no value.</param>
    public CsvTable Open(string[] coordinates, bool mayHaveGaps = false)
    {
        string[] valueNames = Column is null ? [Variable, "value"] : [TableLayout.Name(Column)];
        string[][] roles = [.. coordinates.Select(name => Synonyms[name]), valueNames];
        var needs = $"it needs columns of {string.Join(", ", coordinates)} and the value";
        var lines = File.FirstLines();
        var layout = LayoutFinder.Find(lines, [.. roles.SelectMany(names => names)])
            ?? throw new InputException($"{File.Path}: no rows of numbers were found; {needs}");

        var columns = Array.ConvertAll(roles, names => Find(names, layout));
        if (Column is not null && columns[^1] < 0)
        {
            var nearest = Spelling.Suggest(Column, layout.Names);
            throw Fault(layout, $"there is no column {Spelling.Quote(Column)}; {nearest}");
        }

        int[] numeric = [.. NumericColumns(lines, layout)];
        var others = new Queue<int>(numeric.Except(columns));
        var unnamed = columns.Count(column => column < 0);
        if (unnamed > 0 && unnamed != others.Count)
        {
            var found = string.Join(", ", numeric.Select(column => Spelling.Quote(layout.Names[column])));
            var advice = unnamed < others.Count ? HowToChoose(layout) : "";
            throw Fault(layout, $"{needs}, but has numbers under {found}{advice}");
        }

        return new(File, layout, [.. columns.Select(column => column >= 0 ? column : others.Dequeue())])
        {
            MayHaveGaps = mayHaveGaps,
        };
    }

    private static string HowToChoose(TableLayout layout) =>
        "; name the columns, and choose the value's with column = \"NAME\" beside the file"
        + (layout.Separator == ',' ? ". With decimal commas, separate the columns by semicolons" : "");

    private InputException Fault(TableLayout layout, string cause) => File.Fault(Math.Max(1, layout.HeaderLine), cause);

    /// <summary>The column that has the first of some names that any has, or −1.</summary>
    private int Find(string[] names, TableLayout layout)
    {
        if (names.FirstOrDefault(layout.Names.Contains) is not { } name)
            return -1;
        return layout.Names.Count(other => other == name) == 1
            ? Array.IndexOf(layout.Names, name)
            : throw Fault(layout, $"there are two columns named {Spelling.Quote(name)}");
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
