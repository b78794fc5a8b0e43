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
            (false, false, false, 0.05), (report.IsStable, report.IsMonotone, report.IsSubcharacteristic, Math.Round(report.LargestC, 12)));

        using var run = new Advection()
            .Simulate(Box(192), x => new(x.X < 1 / 32.0 ? 1 : 0), new() { Scheme = Paper, Boundary = Boundary.Periodic });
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
            dimensions, new() { Equilibrium = Equilibrium.Monotone, Omega = omega }, [Gas.FromPrimitive(1, new(0.3), 1)]);
        Assert.True(report.IsStable && report.IsMonotone && report.IsSubcharacteristic);
        Assert.Equal(limit, report.LargestStableCfl, 0.002);
    }
}
