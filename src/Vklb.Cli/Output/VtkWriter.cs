using System.Runtime.InteropServices;
using System.Text;
using System.Xml.Linq;
using Vklb.Blocks;
using Vklb.Stepping;

namespace Vklb.Cli.Output;

/// <summary>
/// VTK XML image files with cell data appended raw. Each rank writes its own piece, and rank 0 an index of them.
/// </summary>
internal sealed class VtkWriter(Solver solver)
{
    private const string Payload = "PAYLOAD";

    /// <summary>The name of the mask of solid cells. No variable can have it, since it is not an identifier.</summary>
    private const string SolidName = "solid-cell";

    private readonly Grid grid = solver.Problem.Grid;
    private readonly IRanks ranks = solver.Domain.Ranks;

    /// <summary>A vector always has three components here, so that ParaView takes it for one.</summary>
    private readonly (string Name, int Width, int[] Columns)[] arrays =
    [
        .. solver.Problem.Law.Columns.Index().GroupBy(column => column.Item.Quantity, column => column.Index)
            .Select(group => (group.Key.Name, group.Key.IsVector ? 3 : 1, group.ToArray())),
        .. solver.Problem.Solid is null ? [] : new[] { (SolidName, 1, System.Array.Empty<int>()) },
    ];

    /// <summary>Every rank must call it. Returns the name of the file to open.</summary>
    public string Write(string folder, string stem)
    {
        string Piece(int rank) => ranks.Count == 1 ? $"{stem}.vti" : $"{stem}.{rank}.vti";
        AtomicFile.Write(Path.Combine(folder, Piece(ranks.Rank)), WritePiece);
        if (ranks.Count == 1)
            return Piece(0);

        // The index appears only once all its pieces have.
        ranks.Max([0.0]);
        if (ranks.Rank == 0)
        {
            var index = File("PImageData", solver.Domain.Cells, new XAttribute("GhostLevel", 0),
                new XElement("PCellData", arrays.Select(array => Array("PDataArray", array.Name, array.Width))),
                Enumerable.Range(0, ranks.Count).Select(rank =>
                    new XElement("Piece", new XAttribute("Extent", Extent(solver.Domain.Partition.CellsOfRank(rank))),
                        new XAttribute("Source", Piece(rank)))));
            AtomicFile.WriteLines(Path.Combine(folder, $"{stem}.pvti"), [index.ToString()]);
        }

        return $"{stem}.pvti";
    }

    private static XElement Array(string element, string name, int width, params object[] more) =>
        new(element, new XAttribute("type", "Float64"), new XAttribute("Name", name),
            new XAttribute("NumberOfComponents", width), more);

    private void WritePiece(Stream stream)
    {
        var own = solver.OwnCells;
        long Bytes(int array) => own.Size.Volume * arrays[array].Width * sizeof(double);
        var data = arrays.Select((array, i) => Array("DataArray", array.Name, array.Width,
            new XAttribute("format", "appended"),
                new XAttribute("offset", Enumerable.Range(0, i).Sum(before => sizeof(long) + Bytes(before)))));
        var file = File("ImageData", own, new XElement(
            "Piece", new XAttribute("Extent", Extent(own)),
            new XElement("CellData", new XAttribute("Scalars", arrays[0].Name), data)));
        file.Add(new XElement("AppendedData", new XAttribute("encoding", "raw"), "_" + Payload));

        var text = file.ToString();
        var split = text.LastIndexOf(Payload, StringComparison.Ordinal);
        stream.Write(Encoding.UTF8.GetBytes(text[..split]));
        foreach (var (i, array) in arrays.Index())
        {
            var tuple = new double[array.Width];
            stream.Write(BitConverter.GetBytes(Bytes(i)));
            solver.VisitOwn(Columns.Expanding(solver, array.Columns, (cell, values) =>
            {
                values.CopyTo(tuple);
                if (values.IsEmpty)
                    tuple[0] = solver.Problem.Solid!(grid.Center(cell)) ? 1 : 0;
                stream.Write(MemoryMarshal.AsBytes(tuple.AsSpan()));
            }));
        }

        stream.Write(Encoding.UTF8.GetBytes($"\n{text[(split + Payload.Length)..]}\n"));
    }

    private XElement File(string type, Box whole, params object[] content) => new(
        "VTKFile",
        new XAttribute("type", type),
        new XAttribute("version", "1.0"),
        new XAttribute("byte_order", BitConverter.IsLittleEndian ? "LittleEndian" : "BigEndian"),
        new XAttribute("header_type", "UInt64"),
        new XElement(
            type,
            new XAttribute("WholeExtent", Extent(whole)),
            new XAttribute("Origin", string.Join(' ', grid.Lower.Concat([0, 0]).Take(3))),
            new XAttribute("Spacing", string.Join(' ', Enumerable.Range(0, 3).Select(Spacing))),
            new XElement("FieldData", Array(
                "DataArray", "TimeValue", 1, new XAttribute("NumberOfTuples", 1),
                new XAttribute("format", "ascii"), solver.Clock.Time)),
            content));

    private double Spacing(int axis) => grid.SpacingAlong(axis < grid.Dimensions ? axis : 0);

    /// <summary>An extent counts points, and an axis that the grid lacks has a single one.</summary>
    private string Extent(Box box) =>
        string.Join(' ', Enumerable.Range(0, 3)
            .Select(axis => axis < grid.Dimensions ? $"{box.Lower[axis]} {box.Lower[axis] + box.Size[axis]}" : "0 0"));
}
