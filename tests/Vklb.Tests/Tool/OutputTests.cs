using System.Xml.Linq;
using SkiaSharp;
using static Vklb.Tests.Support.Sandbox;

namespace Vklb.Tests.Tool;

public sealed class OutputTests : IDisposable
{
    private readonly Sandbox box = new();

    /// <summary>A case on a lopsided grid, whose initial density is 1 + x + 2y + 4z.</summary>
    internal static string Lopsided(params int[] cells) => $"""
        model = "euler"
        grid.lower = [{string.Join(',', cells.Select((_, axis) => axis))}]
        grid.upper = [{string.Join(',', cells.Select((count, axis) => $"\"{axis} + {count} / 16\""))}]
        grid.cells = [{string.Join(',', cells)}]
        initial.density = "1 + x + 2 * y + 4 * z"
        initial.velocity = [{string.Join(',', cells.Select((_, axis) => $"\"0.1 * {axis + 1}\""))}]
        initial.pressure = "x < 0.4 ? 2 : 1"
        time.end = 0.3
        output.every = 0.1
        output.formats = ["csv", "vtk", "png"]

        """;

    public void Dispose() => box.Dispose();

    [Fact]
    public void SodLeavesATableAPlotAndASummary()
    {
        Assert.Equal("", box.Run("sod").Succeeded().Errors);
        Assert.Equal(["x", "density", "momentum_x", "energy", "velocity_x", "pressure"], box.Table().Keys);
        Assert.Equal(
            (249, 0.2, 512, 1), (box.Figure("steps"), box.Figure("time"), box.Figure("cells"), box.Figure("ranks")));
        Assert.Equal(0.18, box.Figure("totals", "momentum_x", "final"), 1e-12);
        Assert.Equal(5.2898e-3, box.Figure("errors", "density", "l1"), 1e-6);

        // The title is black text on white, with no font but the tool's own.
        using var picture = SKBitmap.Decode(box["out/final.png"]);
        Assert.Contains(picture.Pixels.Take(30 * picture.Width), pixel => pixel.Red < 100);
    }

    [Fact]
    public void AFailedRunLeavesItsLastGoodState()
    {
        box.Run("double-rarefaction").Succeeded();
        box.Run("double-rarefaction", Set("scheme={equilibrium='weighted',omega=1,cfl=0.9}"))
            .Failed(3, "pressure", "x = 0.499023", "t = 0.000639593");
        Assert.False(File.Exists(box["out/final.csv"]));
        Assert.All(box.Table("out/last-good.csv")["pressure"], pressure => Assert.Equal(0.4, pressure, 1e-12));
        Assert.Equal("failed", box.Summary().GetProperty("status").GetString());
    }

    [Fact]
    public void FramesComeAtTheirTimesAndDoNotChangeTheResult()
    {
        var path = box.Write("a <b> & \"c\".toml", Lopsided(20, 12));
        box.Run(path).Succeeded();
        Assert.Equal("a <b> & \"c\"", box.Summary().GetProperty("case").GetString());
        Assert.Equal([0, 0.1, 0.2, 0.3],
            XDocument.Load(box["out/frames.pvd"]).Descendants("DataSet")
                .Select(frame => (double)frame.Attribute("timestep")));
        Assert.Equal([0, 0.1, 0.2, 0.3], box.Table("out/history.csv")["time"]);
        Assert.Equal(box.Table()["pressure"].Min(), box.Table("out/history.csv")["min_pressure"][^1]);
        Assert.Equal(box.Read("out/final.csv"), box.Read("out/frame-00003.csv"));

        box.RunInto("sparse", path, Set("output.every=0.25")).Succeeded();
        Assert.Equal(box.Read("out/final.csv"), box.Read("sparse/final.csv"));
    }

    [Fact]
    public void TablesAndPicturesAreTheRightWayRoundWithOneScale()
    {
        box.Run(box.Write("case.toml", Lopsided(20, 12))).Succeeded();
        var table = box.Table("out/frame-00000.csv");
        Assert.Equal((1.5 / 16, 1 + (0.5 / 16), 1 + (1.5 / 16)), (table["x"][1], table["y"][1], table["y"][20]));
        Assert.All(table["density"].Index(),
            cell => Assert.Equal(1 + table["x"][cell.Index] + (2 * table["y"][cell.Index]), cell.Item, 1e-14));

        // The colour map grows greener with the value.
        using SKBitmap first = SKBitmap.Decode(box["out/frame-00000.png"]);
        using SKBitmap last = SKBitmap.Decode(box["out/frame-00003.png"]);
        var (left, right, top, bottom) = (90, first.Width - 150, 60, first.Height - 70);
        byte[] corners = [first.GetPixel(left, bottom).Green,
            first.GetPixel(right, bottom).Green, first.GetPixel(left, top).Green,
            first.GetPixel(right, top).Green];
        Assert.Equal(corners.Distinct().Order(), corners);
        IEnumerable<SKColor> Bar(SKBitmap image) => image.Pixels.Where((_, i) => i % image.Width > image.Width - 120);
        Assert.Equal(Bar(first), Bar(last));
    }

    [SkippableTheory]
    [InlineData(21)]
    [InlineData(20, 12)]
    [InlineData(9, 7, 5)]
    public void VtksOwnReaderFindsTheValuesOfTheTables(params int[] cells)
    {
        VtkReader.SkipIfMissing();
        box.Run(box.Write("case.toml", Lopsided(cells))).Succeeded();
        VtkReader.AssertSeriesMatchesTables(box, "out");
    }

    [SkippableFact]
    public void OblongCellsKeepTheShapeOfTheBox()
    {
        VtkReader.SkipIfMissing();
        var path = box.Write("case.toml", Lopsided(20, 12));
        box.RunInto("square", path, Set("time.end=0", "output={}")).Succeeded();
        box.Run(path, Set("grid.cells=[5,24]")).Succeeded();
        VtkReader.AssertSeriesMatchesTables(box, "out");
        Assert.Equal(
            SKBitmap.DecodeBounds(box["square/final.png"]).Size, SKBitmap.DecodeBounds(box["out/final.png"]).Size);
    }

    [Fact]
    public void AnotherCasesResultsAreReplacedOnlyByForce()
    {
        box.Run("sod", Set("output.every=0.1")).Succeeded();
        var (sod, notes) = (box.Read("out/final.csv"), box.Write("out/notes.txt", "mine"));
        box.Run("sonic").Failed(2, "'sod'", "--force");
        box.Run("sod", Set("scheme.cfl=7")).Failed(2, "cfl");
        Assert.Equal(sod, box.Read("out/final.csv"));

        box.Run("sonic", "--force").Succeeded();
        Assert.Empty(Directory.GetFiles(box["out"], "frame*"));
        Assert.True(File.Exists(notes));
    }

    [Fact]
    public void ErrorsAreLeftOutWhereTheReferenceIsForAnotherTime()
    {
        box.Run("brio-wu", ["--cells", "64", .. Set("time.end=0.05")]).Succeeded();
        Assert.False(box.Summary().TryGetProperty("errors", out _));
    }
}
