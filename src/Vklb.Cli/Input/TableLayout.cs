using System.Text.RegularExpressions;

namespace Vklb.Cli.Input;

/// <summary>How a table is laid out, as its first lines show.</summary>
/// <param name="HeaderLine">The line before the rows, counted from 1; or 0.</param>
/// <param name="Separator">What parts the columns.</param>
/// <param name="Names">The columns' names in lower case, without their units; empty for a column that has none.</param>
internal sealed partial record TableLayout(int HeaderLine, char Separator, string[] Names)
{
    private const string Separators = ";\t|, ";

    /// <summary>
    /// The header is the last line without numbers that some separator splits into mostly known names; a title above it
    /// may have a few. Null if no line has any.
    /// </summary>
    public static TableLayout? ByNames(string[] lines, IReadOnlyCollection<string> known) => (
        from line in lines.Index()
        from separator in Separators
        let names = NamesIn(line.Item, separator)
        let score = names.Count(known.Contains)
        let isClean = !names.Any(NumberReader.IsNumber)
        let isMostlyKnown = 2 * score >= names.Count(name => name != "")
        where score > 0
        orderby isClean descending, isMostlyKnown descending, line.Index descending, score descending
        select new TableLayout(line.Index + 1, separator, names)).FirstOrDefault();

    /// <summary>
    /// For a table whose header, if it has one, may be in any words: the rows start at the first line that is mostly
    /// numbers. Null if there is none.
    /// </summary>
    public static TableLayout? ByNumbers(string[] lines, IReadOnlyCollection<string> known)
    {
        // A line of decimal commas between spaces or semicolons also splits at its commas, but less of it is numbers then.
        var separator = Separators.MaxBy(separator => lines
            .Select(line => Split(line, separator).Where(NumberReader.IsNumber).ToArray())
            .Sum(numbers => numbers.Length > 1 ? numbers.Sum(number => number.Length) : 0));
        var rows = Array.ConvertAll(lines, line => Split(line, separator));
        var headers = lines.Select((line, index) => new TableLayout(index + 1, separator, NamesIn(line, separator))).ToArray();

        // Notes above a header may have numbers too.
        var named = headers.FirstOrDefault(header => header.Names.Any(known.Contains) && !header.Names.Any(NumberReader.IsNumber)
            && rows.Skip(header.HeaderLine).Any(IsData) && rows.Take(header.HeaderLine).Count(IsData) < 3);
        var whole = Array.FindIndex(rows, named?.HeaderLine ?? 0, IsData);
        if (whole < 0)
            return null;

        // A row with a fault in it must not pass for a title.
        bool IsFaultyRow(string[] cells) => cells.Length == rows[whole].Length && cells[0] is not ("#" or ['#', ' ', ..])
            && (NumberReader.IsNumber(cells[0]) || (cells.Length > 2 && cells[1..].All(NumberReader.IsNumber)));
        var first = whole;
        while (first > 0 && IsFaultyRow(rows[first - 1]))
            first--;

        var width = Array.FindLastIndex(rows[whole], NumberReader.IsNumber) + 1;
        return headers[..first]
            .Where(header => header.Names.Length >= width && header.Names.Count(name => name != "") > 1)
            .Where(header => separator != ' ' || header.Names.Length == rows[whole].Length || header.Names.Count(known.Contains) > 1)
            .Where(header => header.Names.Any(known.Contains) || !header.Names.Any(NumberReader.IsNumber))
            .OrderBy(header => header.Names.Count(known.Contains))
            .LastOrDefault()
            ?? new(first, separator, [.. rows[whole].Select((_, i) => $"column {i + 1}")]);
    }

    /// <summary>The cells of a line. A separator within quotes is text.</summary>
    public static string[] Split(string line, char separator)
    {
        var (cells, start, isQuoted) = (new List<string>(), 0, false);
        for (var i = 0; i <= line.Length; i++)
        {
            isQuoted ^= i < line.Length && line[i] == '"';
            if (i < line.Length && (isQuoted || line[i] != separator))
                continue;
            cells.Add(line[start..i].Trim().Trim('"', '\'').Trim());
            start = i + 1;
        }

        return [.. cells.Where(cell => separator != ' ' || cell != "")];
    }

    /// <summary>A column's name as it is compared: <c>Velocity X [m/s]</c> is <c>velocity_x</c>.</summary>
    public static string Name(string cell) =>
        Spelling.Normal(Unit().Replace(cell, "").Split('/')[0]).Replace(' ', '_').Replace('\u00A0', '_');

    private static bool IsData(string[] cells) => cells.Count(NumberReader.IsNumber) is > 1 and var numbers
        && (cells.Where(cell => cell != "").Take(2).All(NumberReader.IsNumber) || 2 * numbers >= cells.Count(cell => cell != ""));

    private static string[] NamesIn(string line, char separator) =>
        [.. Split(Unit().Replace(line.TrimStart('#', '%', ' '), ""), separator).Select(Name)];

    [GeneratedRegex(@"\[[^\[\]]*\]|\([^()]*\)")]
    private static partial Regex Unit();
}
