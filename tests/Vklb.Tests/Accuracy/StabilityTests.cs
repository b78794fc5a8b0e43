using static Vklb.Tests.Support.Runs;

namespace Vklb.Tests.Accuracy;

public class StabilityTests
{
    private static readonly Scheme Paper = new() { Equilibrium = Equilibrium.Weighted, Omega = 1, Cfl = 0.9 };

    [Fact]
    public void ThePapersSchemeIsUnstableForAdvectionAndARunGrowsAsPredicted()
    {
        var report = new Advection().AnalyzeStability(1, Paper, [new(1)]);
        Assert.Equal(1.0016, report.Growth, 5e-5);
        Assert.InRange(report.LargestStableCfl, 0.87, 0.88);
        Assert.Equal(
            (false, false, false, 0.05),
            (report.IsStable, report.IsMonotone, report.IsSubcharacteristic, Math.Round(report.LargestC, 12)));

        using var run = new Advection()
            .Simulate(Box(192), x => new(x.X < 1 / 32.0 ? 1 : 0),
                new() { Scheme = Paper, Boundary = Boundary.Periodic });
        double SizeAfter(int steps)
        {
            run.Step(steps);
            return Math.Sqrt(run.Cells().Sum(u => u.Value * u.Value));
        }

        Assert.Equal(report.Growth, Math.Pow(1 / SizeAfter(10_000) * SizeAfter(2000), 1 / 2000.0), 5e-5);
    }

    [Fact]
    public void FluidsAtRestGrowAsAnIndependentAnalysisFinds()
    {
        Assert.Equal(1.63, Water.AnalyzeStability(1, Paper, [new(1, Vec.Zero)]).Growth, 0.005);
        Assert.Equal(1.70, Gas.AnalyzeStability(1, Paper, [Sod(-1)]).Growth, 0.005);
        Assert.True(Gas.AnalyzeStability(1, Paper with { Cfl = 0.62 }, [Sod(-1)]).IsStable);
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(1, 2, 1)]
    [InlineData(2, 1, 0.5)]
    [InlineData(3, 1, 1.0 / 3)]
    public void TheMonotoneEquilibriumIsStableAndMonotoneToItsKnownLimit(int dimensions, double omega, double limit)
    {
        var report = Gas.AnalyzeStability(
            dimensions, new() { Equilibrium = Equilibrium.Monotone, Omega = omega },
            [Gas.FromPrimitive(1, new(0.3), 1)]);
        Assert.True(report.IsStable && report.IsMonotone && report.IsSubcharacteristic);
        Assert.Equal(limit, report.LargestStableCfl, 0.002);
    }

    [Theory]
    [InlineData(1, false, 0.8, 1)]
    [InlineData(2, true, 0.8, 1)]
    [InlineData(2, false, 0.9, 1)]
    [InlineData(2, false, 0.95, 1.0506)]
    public void TheLimitedSchemeGrowsOnGasAsAnIndependentAnalysisFinds(
        int dimensions, bool split, double cfl, double growth) =>
        Assert.Equal(growth, Gas.AnalyzeStability(dimensions, new() { Split = split, Cfl = cfl }, [Sod(-1)]).Growth,
            growth == 1 ? 1e-6 : 2e-3);

    [Fact]
    public void OfTheWaysToStepMhdOnlyTheRightOnesAreStable()
    {
        var field = new Vec(0.6, 0.4, 0.2);
        double Growth(Mhd plasma, bool split, Vec flow, Vec magnetic) =>
            plasma.AnalyzeStability(2, new() { Split = split }, [plasma.FromPrimitive(1, flow, 1, magnetic)]).Growth;
        Assert.Equal(1, Growth(new(), split: false, new(1, 0.5), field), 1e-6);
        Assert.Equal(1.055, Growth(new(), split: true, Vec.Zero, field), 0.005);
        Assert.Equal(1.0126, Growth(new() { RobustCleaning = 0 }, split: false, new(2.68, 1.34), new(1e-3)), 0.003);
        Assert.True(new MhdEightWave().AnalyzeStability(
            2, new() { Split = true }, [new MhdEightWave().FromPrimitive(1, new(1, 0.5), 1, field)]).IsStable);
    }

    [Fact]
    public void ARunOfMhdIsSafeOrWarned()
    {
        using var box = new Sandbox();
        string Messages(params string[] changes) =>
            box.Run("orszag-tang", ["--default-scheme", "--cells", "16",
                .. Sandbox.Set(["time.end=0", "output.formats=[]", .. changes])]).Succeeded().Errors;
        Assert.Equal("", Messages("parameters.cleaning=1"));
        Assert.Equal("", Messages("model=mhd-eight-wave", "parameters.cleaning=0.5", "scheme.split=true"));
        foreach (var (change, advice) in new[] { ("scheme.split=true", "mhd-eight-wave"),
            ("parameters.robust_cleaning=0", "robust_cleaning = 1") })
        {
            Assert.Contains(advice, Messages("parameters.cleaning=1", change));
            Assert.Contains("(unstable)", Sandbox.Vklb(
                ["stability", "orszag-tang", "--default-scheme", "--cells", "6", "--out",
                    box["analysis"], .. Sandbox.Set("parameters.cleaning=1", change)]).Output);
        }
    }
}
