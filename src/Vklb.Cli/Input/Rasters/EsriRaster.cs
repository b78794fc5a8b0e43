using System.Text.RegularExpressions;

namespace Vklb.Cli.Input.Rasters;

/// <summary>
/// Reads an ESRI ASCII raster: keywords with their values, then the rows from north to south, wrapped in any way.
/// </summary>
internal sealed partial class EsriRaster(InputFile file)
{
    /// <summary>GDAL writes dx and dy for oblong cells.</summary>
    private static readonly string[] Keywords =
        ["ncols", "nrows", "xllcorner", "yllcorner", "xllcenter", "yllcenter", "cellsize", "dx", "dy", "nodata_value"];

    private readonly NumberReader numbers = new(file);
    private readonly Dictionary<string, double> header = [];
    private readonly List<double[]> rows = [];
    private readonly List<double> row = [];

    /// <summary>The keyword whose value comes next.</summary>
    private string? keyword;

    /// <summary>Known once the header has ended.</summary>
    private (int Columns, int Rows, double NoData)? shape;

    private long line;

    public static bool IsOne(InputFile file) => file.FirstLines().Any(HeaderLine().IsMatch);

    public static Raster Read(InputFile file, int dimensions)
    {
        var reader = new EsriRaster(file);
        file.Read(reader.ReadLines);
        return reader.Finish(dimensions);
    }

    private void ReadLines(TextReader text)
    {
        string? separators = null;
        while (text.ReadLine() is { } content)
        {
            line++;

            // A spreadsheet puts its separator after the keywords too. Elsewhere a comma is the decimal mark.
            if (separators is null && HeaderLine().Match(content) is { Success: true } start)
                separators = " \t\u00A0\u001A;|=" + (start.Value.Contains(',') ? "," : "");
            if (separators is not null && !content.StartsWith("# ", StringComparison.Ordinal))
                ReadWords(content, separators);
        }
    }

    private void ReadWords(ReadOnlySpan<char> rest, string separators)
    {
        while (!(rest = rest.TrimStart(separators)).IsEmpty)
        {
            var isQuoted = rest[0] == '"';
            rest = isQuoted ? rest[1..] : rest;
            var length = rest.IndexOfAny(isQuoted ? "\"" : separators) is >= 0 and var end ? end : rest.Length;
            if (rest[..length].Trim().TrimEnd(',') is [_, ..] word)
                Take(word);
            rest = rest[Math.Min(length + 1, rest.Length)..];
        }
    }

    private void Take(ReadOnlySpan<char> word)
    {
        if (keyword is not null)
        {
            var isBlank = keyword == "nodata_value" && NumberReader.IsBlank(word);
            if (!header.TryAdd(keyword, isBlank ? double.NaN : HeaderNumber(word, keyword)))
                throw file.Fault(line, $"{keyword} is given twice");
            keyword = null;
        }
        else if (shape is null && char.IsLetter(word[0]) && !NumberReader.IsBlank(word))
        {
            var name = Spelling.Normal(word.ToString()).TrimEnd(':').Replace("centre", "center");
            keyword = name == "nodata" ? "nodata_value" : name;
            if (!Keywords.Contains(keyword))
                throw file.Fault(line, $"unknown keyword {Spelling.Quote(name)}; {Spelling.Suggest(name, Keywords)}");
        }
        else
        {
            TakeValue(word);
        }
    }

    /// <summary>Some programs write the header and the values with different decimal marks.</summary>
    private double HeaderNumber(ReadOnlySpan<char> word, string name) => new NumberReader(file).Read(word, line, name);

    /// <summary>
    /// Rows are made as they are read, so that a wrong header cannot claim more memory than the file fills.
    /// </summary>
    private void TakeValue(ReadOnlySpan<char> word)
    {
        var (width, height, noData) = shape ??= ReadShape();
        if (rows.Count == height)
            throw file.Fault(line, $"there are more values than the header's {width} × {height}");
        if (word.Count(',') > 1)
            throw file.Fault(
                line, "the values are separated by commas, but the header is not; separate them by spaces");
        row.Add(NumberReader.IsBlank(word) ? double.NaN : Raster.OrNoData(numbers.Read(word, line, "a value"), noData));
        if (row.Count < width)
            return;
        rows.Add([.. row]);
        row.Clear();
    }

    private (int Columns, int Rows, double NoData) ReadShape() =>
        (Count("ncols"), Count("nrows"), header.GetValueOrDefault("nodata_value", Raster.UsualNoData));

    private Raster Finish(int dimensions)
    {
        var (width, height, _) = shape ?? ReadShape();
        if (rows.Count < height)
            throw Fault(
                $"it has {((long)rows.Count * width) + row.Count} values, but its header says {width} × {height}");
        if (dimensions == 1 && height > 1)
            throw Fault($"it has {height} rows, but a case in 1D takes one");
        rows.Reverse();
        return new(dimensions == 1 ? [Axis('x', width)] : [Axis('x', width), Axis('y', height)], rows);
    }

    private RasterAxis Axis(char name, int count)
    {
        var size = OneOf("cellsize", $"d{name}").Value;
        if (size <= 0)
            throw Fault($"the size of a cell must be above 0, not {size}");
        var (given, origin) = OneOf($"{name}llcorner", $"{name}llcenter");
        var first = given.EndsWith("center", StringComparison.Ordinal) ? origin : origin + (size / 2);
        double[] nodes = [.. Enumerable.Range(0, count).Select(i => first + (i * size))];
        return new(nodes, first - (size / 2), nodes[^1] + (size / 2));
    }

    private int Count(string name) => OneOf(name).Value is >= 1 and <= int.MaxValue and var count && count % 1 == 0
        ? (int)count
        : throw Fault($"{name} must be a whole number from 1 to {int.MaxValue}, not {header[name]}");

    private KeyValuePair<string, double> OneOf(params string[] names) =>
        header.Where(entry => names.Contains(entry.Key)).ToArray() switch
        {
            [var only] => only,
            [] => throw Fault($"its header has no {string.Join(" or ", names)}"),
            _ => throw Fault($"its header has both {string.Join(" and ", names)}"),
        };

    private InputException Fault(string cause) => new($"{file.Path}: {cause}");

    [GeneratedRegex(@"^[\s""]*(ncols|nrows|[xy]llc\w+|cellsize|nodata\w*)[\s"",;|=:]+[-+.\d]", RegexOptions.IgnoreCase)]
    private static partial Regex HeaderLine();
}
