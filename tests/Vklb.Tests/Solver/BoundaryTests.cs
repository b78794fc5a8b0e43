using static Vklb.Tests.Support.Runs;

namespace Vklb.Tests.Solver;

public class BoundaryTests
{
    [Theory]
    [MemberData(nameof(EveryScheme), MemberType = typeof(Runs))]
    public void AWallOrASolidGivesHalfOfTheMirroredProblem(string scheme)
    {
        static Euler.State Folded(Vec x) => x.X < 1
            ? Lumpy(x)
            : Lumpy(x with { X = 2 - x.X }) is var u
                ? u with { Momentum = u.Momentum with { X = -u.Momentum.X } }
                : default;
        static Euler.State[] Left(Euler.State[] cells, int width) =>
            [.. cells.Chunk(width).SelectMany(row => row[..32])];
        var options = With(scheme, Boundary.Wall);
        var half = Left(Gas.Solve(Box(64, 12), Folded, 0.4, options), 64);
        AssertClose(half, Gas.Solve(Box(32, 12), Lumpy, 0.4, options), 1e-9);
        AssertClose(half, Left(Gas.Solve(Box(40, 12), Lumpy, 0.4, options with { Solid = x => x.X > 1 }), 40), 1e-9);
    }

    [Fact]
    public void AMagneticFieldAlongAWallGivesHalfOfTheMirroredProblem()
    {
        var plasma = new Mhd();
        Mhd.State Initial(Vec x) =>
            plasma.FromPrimitive(1, new(0.5 * Math.Sin(Math.PI * x.X), 0.1, 0),
                1 + (0.5 * Math.Cos(Math.PI * x.X)), new(0, 0.8, 0.3));
        var (whole, half) = (plasma.Solve(Box(64), Initial, 0.5, With("limited", Boundary.Periodic)),
            plasma.Solve(Box(32), Initial, 0.5, With("limited", Boundary.Wall)));
        Assert.All(whole.Zip(half), pair => Assert.InRange(
            Math.Abs(pair.First.Energy - pair.Second.Energy)
                + (pair.First.Magnetic - pair.Second.Magnetic).Length, 0, 1e-9));
    }

    [Theory]
    [MemberData(nameof(EveryScheme), MemberType = typeof(Runs))]
    public void AClosedBoxWithObstaclesKeepsItsMassAndEnergy(string scheme)
    {
        foreach (var grid in new[] { Box(37, 23), Box(14, 11, 9) })
        {
            // A ball, and a plate one cell thick.
            var options = With(
                scheme, Boundary.Wall) with
            {
                Solid = x => (x - new Vec(0.2, 0.2, x.Z / 2)).Length < 0.11
                || (Math.Abs(x.X - 0.39) < 0.01 && x.Y > 0.1)
            };
            using var run = Gas.Simulate(grid, Lumpy, options);
            var before = run.Totals;
            run.Step(scheme == "upwind" ? 50 : 500);
            Assert.Equal(1, run.Totals.Density / before.Density, 1e-12);
            Assert.Equal(1, run.Totals.Energy / before.Energy, 1e-12);
        }
    }

    [Fact]
    public void GasLeavingAWallAtMachFiveStaysPositive()
    {
        using var run =
            Gas.Simulate(new(0, 1, 200), _ => Gas.FromPrimitive(1.4, new(5), 1), new() { XLower = Boundary.Wall });
        run.AdvanceTo(0.1);
        Assert.All(run.Cells(), u => Assert.True(u.Density > 0 && Gas.Pressure(u) > 0));
        Assert.Equal(1.4 - (1.4 * 5 * 0.1), run.Totals.Density, 1e-12);
    }

    [Theory]
    [MemberData(nameof(EveryScheme), MemberType = typeof(Runs))]
    public void AUniformFlowThroughOutflowSidesStaysUniform(string scheme)
    {
        foreach (var (grid, velocity) in new[] { (Box(16), new Vec(0.4)), (Box(8, 6), new Vec(0.4, -0.3)) })
        {
            var uniform = Gas.FromPrimitive(1, velocity, 1);
            using var run = Gas.Simulate(grid, _ => uniform, With(scheme));
            run.Step(10_000);
            Assert.All(run.Cells(), u => Assert.InRange(Distance(u, uniform), 0, 1e-13));
        }
    }

    [Theory]
    [InlineData("limited")]
    [InlineData("split")]
    [InlineData("weighted")]
    [InlineData("centered 1.3")]
    public void APulseLeavesThroughAnOutflowSide(string scheme)
    {
        const double Amplitude = 1e-2;
        static double Pulse(double along) => Amplitude * Math.Exp(-Math.Pow((along - 2) / 0.3, 2));
        static Euler.State Wave(double bump, Vec way) => Gas.FromPrimitive(1.4 + bump, bump / 1.4 * way, 1 + bump);
        Euler.State[] left = [.. Gas.Solve(Box(128, 8), x => Wave(Pulse(x.X), Vec.UnitX), 4, With(scheme)),
            .. Gas.Solve(Box(8, 128), x => Wave(Pulse(x.Y), -Vec.UnitY), 4, With(scheme))];
        Assert.InRange(left.Max(u => Math.Abs(Gas.Pressure(u) - 1)), 0, 0.05 * Amplitude);
    }

    [Fact]
    public void AFrontLeavesThroughASideThatIsDryOrAtRest()
    {
        Assert.Equal(1, new Burgers().Solve(Box(32), x => new(x.X < 0.5 ? 1 : 0), 3)[^1].Value, 1e-6);
        var exact = ExactRiemann.Solve(Water, new(1, Vec.Zero), default);
        var cells = Water.Solve(new(-3, 1, 200), x => new(x.X < 0 ? 1 : 0, Vec.Zero), 2);
        Assert.Equal(exact(0.99 / 2).Height, cells[^1].Height, 0.01);
    }

    [Fact]
    public void AnInflowThatVariesInSpaceAndTimeEntersAccurately()
    {
        static Advection.State Exact(Vec x, double t) =>
            new(Math.Sin(2 * Math.PI * (x.X - t)) * Math.Cos(2 * Math.PI * x.Y));
        static double Error(int cells)
        {
            var grid = new Grid([0, 0], [1, 1], [cells, cells]);
            var result = new Advection().Solve(grid, x => Exact(x, 0), 0.6,
                With("limited", Boundary.Periodic) with { XLower = Boundary.Inflow(Exact), XUpper = Boundary.Outflow });
            return result.Select((u, i) => i % cells < cells / 2
                ? Math.Abs(u.Value - Exact(grid.Center(i % cells, i / cells), 0.6).Value)
                : 0).Average();
        }

        Assert.InRange(Error(64), 0, 1e-3);
        Assert.InRange(Error(256), 0, Error(64) / 6);
    }

    [Fact]
    public void AnInflowStartsAFlowThatWasAtRest()
    {
        var flooded = Water.Solve(
            Box(64), _ => default, 0.3, new() { XLower = Boundary.Inflow((_, _) => Water.FromPrimitive(1, new(2))) });
        Assert.Equal(2 * 0.3, flooded.Sum(u => u.Height) / 32, 0.01);
        var pushed = new Burgers()
            .Solve(Box(64), _ => default, 1, new() { XLower = Boundary.Inflow((_, t) => new Burgers.State(t)) });
        Assert.Equal(1.0 / 6, pushed.Sum(u => u.Value) / 32, 0.01);
    }

    [Fact]
    public void BoundariesThatCannotWorkAreRefused()
    {
        static string Refusal(SimulationOptions options) =>
            Assert.ThrowsAny<ArgumentException>(() => new Advection().Simulate(Box(8), _ => default, options)).Message;
        Assert.Contains("mirror", Refusal(new() { XUpper = Boundary.Wall }));
        Assert.Contains("mirror", Refusal(new() { Solid = x => x.X < 0.1 }));
        Assert.Contains("opposite side", Refusal(new() { XUpper = Boundary.Periodic }));
        Assert.Contains("inflow", Refusal(new() { XUpper = Boundary.Inflow((_, _) => 1.0) }));
    }
}
