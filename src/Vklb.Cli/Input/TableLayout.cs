using System.Text.RegularExpressions;

namespace Vklb.Cli.Input;

/// <summary>How a table is laid out, as its first lines show.</summary>
/// <param name="HeaderLine">The line before the rows, counted from 1; or 0.</param>
/// <param name="Separator">What parts the columns.</param>
/// <param name="Names">The columns' names in lower case, without their units; empty for a column that has none.</param>
internal sealed partial record TableLayout(int HeaderLine, char Separator, string[] Names)
{
    public const string Separators = ";\t|, ";

    public bool IsWords => !Names.Any(NumberReader.IsNumber);

    /// <summary>
    /// The header is the last line without numbers that some separator splits into mostly known names; a title above it
    /// may have a few. Null if no line has any.
    /// </summary>
    public static TableLayout? ByNames(string[] lines, IReadOnlyCollection<string> known) => (
        from line in lines.Index()
        from separator in Separators
        let header = OfHeader(line.Index + 1, line.Item, separator)
        let score = header.Names.Count(known.Contains)
        let isMostlyKnown = 2 * score >= header.Names.Count(name => name != "")
        where score > 0
        orderby header.IsWords descending, isMostlyKnown descending, line.Index descending, score descending
        select header).FirstOrDefault();

    public static TableLayout OfHeader(int number, string line, char separator) =>
        new(number, separator, [.. Split(Unit().Replace(line.TrimStart('#', '%', ' '), ""), separator).Select(Name)]);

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

    [GeneratedRegex(@"\[[^\[\]]*\]|\([^()]*\)")]
    private static partial Regex Unit();
}
