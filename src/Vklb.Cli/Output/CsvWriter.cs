using System.Globalization;
using System.Text;
using Vklb.Stepping;

namespace Vklb.Cli.Output;

/// <summary>A row for each cell, x varying fastest, in the shortest digits that read back exactly.</summary>
internal static class CsvWriter
{
    private const int LongestNumber = 26;

    /// <summary>Every rank must call it; only rank 0's stream gets the rows.</summary>
    public static void Write(Solver solver, Stream stream)
    {
        var (law, grid) = (solver.Problem.Law, solver.Problem.Grid);

        // Names are C# identifiers, so none needs quoting.
        string[] names =
            [.. "xyz"[..grid.Dimensions].Select(axis => $"{axis}"), .. law.Columns.Select(column => column.Name)];
        stream.Write(Encoding.UTF8.GetBytes(string.Join(',', names) + "\n"));
        var line = new byte[names.Length * LongestNumber];
        Columns.Visit(solver, solver.Domain.Cells, [.. Enumerable.Range(0, law.Columns.Length)], (cell, values) =>
        {
            var (centre, length) = (grid.Center(cell), 0);
            for (var i = 0; i < names.Length; i++)
            {
                var value = i < grid.Dimensions ? centre.Along(i) : values[i - grid.Dimensions];
                value.TryFormat(line.AsSpan(length), out var written, provider: CultureInfo.InvariantCulture);
                length += written;
                line[length++] = (byte)(i == names.Length - 1 ? '\n' : ',');
            }

            stream.Write(line, 0, length);
        });
    }
}
