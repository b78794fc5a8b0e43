using Vklb.Cli.Cases;
using static Vklb.Tests.Support.Sandbox;

namespace Vklb.Tests.Tool;

/// <summary>Built-in cases on coarse grids, each against what is known of it.</summary>
public sealed class GalleryTests : IDisposable
{
    private readonly Sandbox box = new();

    public static TheoryData<string> Cases => [.. CaseReader.BuiltIn.Select(file => file.Stem)];

    public void Dispose() => box.Dispose();

    [Theory]
    [MemberData(nameof(Cases))]
    public void EveryBuiltInCaseRunsAndIsListed(string name)
    {
        var grid = CaseReader.Read(new(name), new()).Problem.Grid;
        box.Run(name, "--cells", grid.Dimensions switch { 1 => "128", 2 => "24", _ => "16" }).Succeeded();
        Assert.Contains($"\n{name} ", Sandbox.Vklb("list").Succeeded().Output);
    }

    [Fact]
    public void TheCavityHasGhiasReturnFlow()
    {
        Run("cavity", 32);
        var rows = box.Table()["velocity_x"].Chunk(32);
        Assert.Equal(1, rows.Min(row => (row[15] + row[16]) / 2) / -0.211, 0.03);
    }

    [Fact]
    public void TheDoubleMachReflectionHasItsShocksInPlace()
    {
        var table = Run("double-mach", 160);
        double Front(int row) =>
            table["x"][Array.FindLastIndex(table["density"].Chunk(160).ElementAt(row), density => density > 4)];

        // The incident shock moves at 10, and Woodward and Colella's Mach stem stands near x = 2.78.
        Assert.Equal((1.0 / 6) + (5 / Math.Sqrt(3)), Front(39), 0.04);
        Assert.Equal(2.78, Front(0), 0.05);
        Assert.InRange(table["density"].Max(), 15, 23);
    }

    [Fact]
    public void TheFloodKeepsItsWaterAndLeavesTheHighHillDry()
    {
        var table = Run("flood", 60);
        AssertKept("height");
        Assert.All(table["height"].Zip(table["bed"]), cell => Assert.InRange(cell.First, 0, cell.Second > 2.5 ? 0 : 2));
        Assert.Contains(table["height"].Zip(table["x"]), cell => cell is ( > 0.1, > 42));
    }

    [Fact]
    public void ThackersLakeComesBack()
    {
        double Error(int cells)
        {
            Run("thacker", cells);
            return box.Figure("errors", "height", "l1");
        }

        var (coarse, fine) = (Error(32), Error(64));
        Assert.InRange(fine, 0, Math.Min(coarse / 2, 5e-4));
    }

    [Fact]
    public void TheCylinderShedsAtItsStrouhalNumber()
    {
        Run("cylinder-wake", 100, "output.gauges.wake=[3,0]", "time.end=33");
        var gauge = box.Table("out/gauges.csv");
        var (time, across) = (gauge["time"], gauge["wake_velocity_y"]);
        double[] rises = [.. time.Where((_, i) => i > 0 && across[i - 1] < 0 && across[i] >= 0).TakeLast(4)];

        // It is 0.165 in an open stream, and more between sides ten diameters apart.
        Assert.InRange(3 / (rises[3] - rises[0]), 0.15, 0.19);
        Assert.InRange(across.TakeLast(across.Length / 8).Max(), 0.2, 1);
    }

    [Fact]
    public void HeavyGasSinksAtTheSidesAndLightGasRisesBetween()
    {
        var table = Run("rayleigh-taylor", 20);
        AssertKept("density");
        var cells = table["x"].Zip(table["y"], table["density"]).ToArray();
        Assert.Contains(cells, cell => cell is ( > 0.2, < -0.15, > 1.6));
        Assert.Contains(cells, cell => cell is ( > 0 and < 0.05, > 0.12, < 1.4));
    }

    [Fact]
    public void TheAirBurstIsABallUntilItMeetsTheGround()
    {
        var table = Run("air-burst", 60, "time.end=0.06");
        AssertKept("energy");
        double[] density = table["density"], level = density[(20 * 60)..(21 * 60)];
        double[] axis = [.. density.Where((_, i) => i % 60 == 0).Skip(20)];
        Assert.InRange(Array.IndexOf(level, level.Max()) - Array.IndexOf(axis, axis.Max()), -1, 1);

        // Sedov's radius is 1.033 (E t² / ρ)^(1/5), a little ahead of the peak that the grid can hold.
        var radius = 1.033 * Math.Pow(box.Figure("totals", "energy", "initial") * 0.06 * 0.06, 0.2);
        Assert.Equal(radius, table["x"][Array.FindLastIndex(level, each => each > 1.5)], 0.03);
    }

    [Fact]
    public void TheEightWaveVortexIsNearItsReference()
    {
        Run("orszag-tang-eight-wave", 64);
        Assert.InRange(box.Figure("errors", "density", "l1"), 0, 1.1 * 7.56e-3);
    }

    private Dictionary<string, double[]> Run(string name, int cells, params string[] changes)
    {
        box.Run(name, ["--cells", $"{cells}", "--threads", "1", .. Set(["output={formats=['csv']}", .. changes])])
            .Succeeded();
        return box.Table();
    }

    private void AssertKept(string variable) =>
        Assert.Equal(1, box.Figure("totals", variable, "final") / box.Figure("totals", variable, "initial"), 1e-12);
}
