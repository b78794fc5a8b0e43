namespace Vklb.Cli.Input;

/// <summary>Finds the layout of a table by its numbers, since its header may be in any words, or missing.</summary>
internal sealed class LayoutFinder
{
    /// <summary>Notes above a header may have numbers too, but not in more lines than this.</summary>
    private const int MostNotesLikeRows = 2;

    private readonly IReadOnlyCollection<string> known;
    private readonly char separator;

    /// <summary>Each line as cells, and as it would be were it the header.</summary>
    private readonly string[][] rows;
    private readonly TableLayout[] headers;

    private LayoutFinder(string[] lines, IReadOnlyCollection<string> known)
    {
        this.known = known;
        separator = TableLayout.Separators.MaxBy(candidate => lines.Sum(line => Digits(line, candidate)));
        rows = [.. lines.Select(line => TableLayout.Split(line, separator))];
        headers = [.. lines.Select((line, index) => TableLayout.OfHeader(index + 1, line, separator))];
    }

    /// <summary>Null if there is no row of numbers.</summary>
    /// <param name="lines">The first lines of the file.</param>
    /// <param name="known">Names that its header may have.</param>
    public static TableLayout? Find(string[] lines, IReadOnlyCollection<string> known) =>
        new LayoutFinder(lines, known).Find();

    /// <summary>
    /// How much of a line a separator reads as a row of numbers. Decimal commas split a line too, but leave less.
    /// </summary>
    private static int Digits(string line, char separator)
    {
        string[] numbers = [.. TableLayout.Split(line, separator).Where(NumberReader.IsNumber)];
        return numbers.Length > 1 ? numbers.Sum(number => number.Length) : 0;
    }

    private static bool IsData(string[] row)
    {
        bool[] isNumber = [.. row.Where(cell => cell != "").Select(NumberReader.IsNumber)];
        var numbers = isNumber.Count(each => each);
        return isNumber is [true, true, ..] || (numbers > 1 && 2 * numbers >= isNumber.Length);
    }

    /// <summary>A row with a fault in it must not pass for a title.</summary>
    private static bool IsFaulty(string[] row, string[] whole) =>
        row.Length == whole.Length
        && row[0] is not ("#" or ['#', ' ', ..])
        && (NumberReader.IsNumber(row[0]) || (row.Length > 2 && row[1..].All(NumberReader.IsNumber)));

    private TableLayout? Find()
    {
        var start = headers.FirstOrDefault(IsPlainlyHeader)?.HeaderLine ?? 0;
        var first = Array.FindIndex(rows, start, IsData);
        if (first < 0)
            return null;
        var whole = rows[first];
        while (first > 0 && IsFaulty(rows[first - 1], whole))
            first--;

        // Of two that would do, the upper is the header and the lower has the units, or else the upper is a title.
        var header = headers[..first].Where(each => Fits(each, whole)).OrderBy(Known).LastOrDefault();
        return header ?? new(first, separator, [.. whole.Select((_, i) => $"column {i + 1}")]);
    }

    private int Known(TableLayout header) => header.Names.Count(known.Contains);

    private bool IsPlainlyHeader(TableLayout header) =>
        Known(header) > 0
        && header.IsWords
        && rows.Skip(header.HeaderLine).Any(IsData)
        && rows.Take(header.HeaderLine).Count(IsData) <= MostNotesLikeRows;

    /// <summary>Spaces split any sentence into names, so there it takes more to be the header of a row.</summary>
    private bool Fits(TableLayout header, string[] row) =>
        header.Names.Length > Array.FindLastIndex(row, NumberReader.IsNumber)
        && header.Names.Count(name => name != "") > 1
        && (Known(header) > 0 || header.IsWords)
        && (separator != ' ' || header.Names.Length == row.Length || Known(header) > 1);
}
