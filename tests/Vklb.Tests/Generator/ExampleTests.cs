namespace Vklb.Tests.Generator;

/// <summary>The examples that use loops, arrays and vector functions, against known answers.</summary>
public class ExampleTests
{
    /// <summary>The exact values are those of Martí and Müller.</summary>
    [Theory]
    [InlineData("relativistic", 0.68, 1.448, 0.714, 5.071)]
    [InlineData("blast", 0.83, 18.60, 0.9604, 10.42)]
    public void ARelativisticTubeHasItsExactStates(
        string name, double x, double pressure, double velocity, double shell)
    {
        var table = Run("relativistic", name);
        Assert.Equal(pressure, At(table, "pressure", x), 1e-3 * pressure);
        Assert.Equal(velocity, At(table, "velocity_x", x), 1e-3 * velocity);
        Assert.Equal(shell, table["density"].Where((_, i) => table["x"][i] > x).Max(), 0.02 * shell);
    }

    [Fact]
    public void HeliumDrivesTheExactShockIntoAir()
    {
        // The speeds that a shock gives the air and a rarefaction the helium, at a pressure, are equal at the contact.
        static double Air(double p) => (p - 1) * Math.Sqrt(2 / 2.4 / (p + (0.4 / 2.4)));
        static double Helium(double p) => 3 * Math.Sqrt(5.0 / 3 * 7.24) * (1 - Math.Pow(p / 10, 0.2));
        var pressure = MathNet.Numerics.FindRoots.OfFunction(p => Air(p) - Helium(p), 1, 10);
        var table = Run("species", "species");
        Assert.All(new[] { 0.6, 0.74 }, x =>
        {
            Assert.Equal(pressure, At(table, "pressure", x), 2e-3 * pressure);
            Assert.Equal(Air(pressure), At(table, "velocity_x", x), 2e-3 * Air(pressure));
        });

        // The heavy gas has not been reached, and no species is lost.
        Assert.Equal(1, At(table, "pressure", 0.805), 1e-6);
        Assert.Equal(0.3, table["partial_1"].Average(), 1e-12);
        Assert.Equal(0.2 / 0.198, table["partial_2"].Average(), 1e-12);
    }

    [Fact]
    public void ADetonationSettlesToItsSpeedAndPeak()
    {
        var speed = Math.Sqrt(1.6) * (Math.Sqrt(1.2 + (0.44 * 25)) + Math.Sqrt(0.44 * 25));
        static double Front(Dictionary<string, double[]> table) =>
            table["x"].Where((_, i) => table["pressure"][i] > 30).Max();
        var (early, late) = (Run("detonation", "detonation", "time.end=8"), Run("detonation", "detonation"));
        Assert.Equal(speed, (Front(late) - Front(early)) / 2, 0.01 * speed);
        Assert.Equal(1, late["pressure"].Max() / (((2 * speed * speed) - 0.2) / 2.2), 0.02);
    }

    [Fact]
    public void ExplainShowsEveryTermAndTheCode()
    {
        var water = Sandbox.Vklb("explain", "shallow-water-bed").Succeeded().Output;
        Assert.Contains("Fixed fields: bed", water);
        Assert.Matches(@"N\[discharge_x\] = .*dx_bed", water);
        Assert.Matches(
            @"D\[momentum_x\] = .*dx_velocity_x", Sandbox.Vklb("explain", "navier-stokes").Succeeded().Output);
        var path = Path.Combine(Sandbox.Repository, "examples", "relativistic", "RelativisticGas.cs");
        Assert.Contains("; while ", Sandbox.Vklb("explain", path).Succeeded().Output);
        Assert.Contains("for (var turn = 0;", Sandbox.Vklb("explain", path, "--code").Succeeded().Output);
    }

    private static Dictionary<string, double[]> Run(string folder, string name, params string[] changes)
    {
        using var box = new Sandbox();
        var path = Path.Combine(Sandbox.Repository, "examples", folder, $"{name}.toml");
        box.Run(path, ["--threads", "1", .. Sandbox.Set([.. changes, "output.formats=['csv']"])]).Succeeded();
        return box.Table();
    }

    private static double At(Dictionary<string, double[]> table, string name, double x) =>
        table[name][Array.FindIndex(table["x"], centre => centre > x)];
}
