using static Vklb.Tests.Support.Runs;

namespace Vklb.Tests.Accuracy;

public partial class DiffusionTests
{
    /// <summary>The cells' aspect, and whether the axes are split.</summary>
    public static TheoryData<int, bool> Shapes => new() { { 1, false }, { 4, false }, { 4, true } };

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AViscousFrontConvergesAtSecondOrder(int aspect, bool split)
    {
        // Along the diagonal the flux counts twice, and so does the viscosity.
        static Viscous.State Front(Vec x, double t) => new(0.5 - (0.5 * Math.Tanh((x.X + x.Y - t) / (4 * 0.02))));
        AssertSecondOrder(20, doublings: 2, error: cells =>
        {
            var grid = new Grid([-1, -1], [1, 1], [cells * aspect, cells]);
            var options = new SimulationOptions { Boundary = Boundary.Inflow(Front), Scheme = new() { Split = split } };
            var result = new Viscous { Advection = 1, Viscosity = 0.02 }.Solve(grid, x => Front(x, 0), 0.2, options);
            return grid.MeanError(result, (x, u) => Math.Abs(x.X - x.Y) < 0.8 ? u.Value - Front(x, 0.2).Value : 0);
        });
    }

    [Theory]
    [MemberData(nameof(Shapes))]
    public void AHeatPulseConvergesAtSecondOrder(int aspect, bool split) => AssertSecondOrder(24, cells =>
    {
        var grid = new Grid([-1, -1], [1, 1], [cells, cells * aspect]);
        var result = new Viscous { Viscosity = 1 }.Solve(
            grid, x => Pulse(x, 0.01, 2), 0.01, new() { Scheme = new() { Split = split } });
        return grid.MeanError(result, (x, u) => u.Value - Pulse(x, 0.02, 2).Value);
    });

    [Theory]
    [InlineData(Geometry.Axisymmetric, 1, 2)]
    [InlineData(Geometry.Axisymmetric, 2, 3)]
    [InlineData(Geometry.Spherical, 1, 3)]
    public void ItDoesSoInRoundGeometryToo(
        Geometry geometry, int dimensions, int space) => AssertSecondOrder(16, cells =>
    {
        var grid = new Grid(new[] { 0.0, -1 }[..dimensions], new[] { 1.0, 1 }[..dimensions],
            new[] { cells, 2 * cells }[..dimensions])
        { Geometry = geometry };
        var result = new Viscous { Viscosity = 1 }.Solve(grid, x => Pulse(x, 0.01, space), 0.01);
        return grid.MeanError(result, (x, u) => u.Value - Pulse(x, 0.02, space).Value);
    });

    /// <summary>
    /// The gas is compressible, so each grid is compared with the next. At Mach 0.05 it also decays as Taylor and Green
    /// found.
    /// </summary>
    [Theory]
    [MemberData(nameof(Shapes))]
    public void TaylorAndGreensVortexDecaysAtItsRateAndAtSecondOrder(int aspect, bool split)
    {
        var gas = new NavierStokes { Viscosity = 0.1 };
        static Vec Swirl(Vec x) => new(Math.Sin(x.X) * Math.Cos(x.Y), -Math.Cos(x.X) * Math.Sin(x.Y));
        double Amplitude(int cells)
        {
            var grid = new Grid([0, 0], [2 * Math.PI, 2 * Math.PI], [cells * aspect, cells]);
            var result = gas.Solve(grid,
                x => gas.FromPrimitive(1, Swirl(x), 286 + ((Math.Cos(2 * x.X) + Math.Cos(2 * x.Y)) / 4)), 0.5,
                new() { Boundary = Boundary.Periodic, Scheme = new() { Split = split } });
            return 2 * grid.MeanError(result, (x, u) => 10 + Vec.Dot(u.Momentum, Swirl(x))) - 20;
        }

        double coarse = Amplitude(12), middle = Amplitude(24), fine = Amplitude(48);
        Assert.Equal(Math.Exp(-2 * 0.1 * 0.5), fine, 1e-3);
        Assert.InRange(Math.Log2(Math.Abs((coarse - middle) / (middle - fine))), 1.8, 5);
    }

    /// <summary>
    /// At Prandtl number ¾ the enthalpy h + v²/2 is uniform, and x is known in closed form as a function of v.
    /// </summary>
    [Fact]
    public void AViscousShockHasBeckersProfile()
    {
        const double Ahead = 1, Behind = 0.375, Enthalpy = 1.125, Length = 2 * 1.4 / 2.4 * 4 / 3 * 0.01;
        static double Position(double v) =>
            Length / (Ahead - Behind) * ((Ahead * Math.Log(Ahead - v)) - (Behind * Math.Log(v - Behind)));
        static double Speed(double x)
        {
            var (low, high) = (Behind, Ahead);
            for (var i = 0; i < 60; i++)
                (low, high) = Position((low + high) / 2) > x ? ((low + high) / 2, high) : (low, (low + high) / 2);
            return low;
        }

        var (gas, grid) = (new NavierStokes { Viscosity = 0.01, Prandtl = 0.75 }, new Grid(-0.4, 0.4, 400));
        NavierStokes.State Moving(double v) => gas.FromPrimitive(1 / v, new(v), (Enthalpy - (v * v / 2)) / 3.5 / v);
        var cells = gas.Solve(grid, x => Moving(Speed(x.X)), 1,
            new() { Boundary = Boundary.Inflow((x, _) => Moving(Speed(x.X))) });
        Assert.All(
            cells.Index(), cell => Assert.Equal(Speed(grid.Center(cell.Index).X), gas.Velocity(cell.Item).X, 1e-3));
    }

    /// <summary>A shear wave between no-slip walls decays as exp(−νπ²t), whether they are sides or solids.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    public void NoSlipWallsAndSolidsHoldTheFlow(int axis)
    {
        var gas = new NavierStokes { Viscosity = 0.05 };
        Grid Channel(int beyond) => axis == 1
            ? new([0, -beyond / 32.0], [0.25, 1 + (beyond / 32.0)], [4, 32 + (2 * beyond)])
            : new([-beyond / 32.0, 0], [1 + (beyond / 32.0), 0.25], [32 + (2 * beyond), 4]);
        NavierStokes.State Shear(Vec x) =>
            gas.FromPrimitive(1, Vec.Zero.With(1 - axis, 0.01 * Math.Sin(Math.PI * x.Along(axis))), 1);
        var along = axis == 1 ? new SimulationOptions { XLower = Boundary.Periodic, XUpper = Boundary.Periodic }
            : new SimulationOptions { YLower = Boundary.Periodic, YUpper = Boundary.Periodic };
        using var walled = gas.Simulate(Channel(0), Shear, along with { Boundary = Boundary.NoSlip });
        using var solid = gas.Simulate(Channel(2), Shear,
            along with { Solid = x => x.Along(axis) is < 0 or > 1, SolidBoundary = Boundary.NoSlip });
        var before = walled.Totals;
        walled.AdvanceTo(1);
        solid.AdvanceTo(1);
        Assert.Equal(Math.Exp(-0.05 * Math.PI * Math.PI), walled.Totals.Momentum.Length / before.Momentum.Length, 1e-3);
        Assert.Equal(1, solid.Totals.Momentum.Length / walled.Totals.Momentum.Length, 1e-10);
        Assert.All(new[] { walled, solid }, run => Assert.Equal(1, run.Totals.Energy / before.Energy, 1e-13));
    }

    /// <summary>A uniform expansion has no shear, which shows only if the stress along the angles is right.</summary>
    [Fact]
    public void AUniformExpansionFeelsNoViscosity()
    {
        var gas = new NavierStokes { Viscosity = 0.1 };
        NavierStokes.State Exact(Vec x, double t) =>
            gas.FromPrimitive(Math.Pow(1 + t, -3), x / (1 + t), Math.Pow(1 + t, -3 * 1.4));
        double Error(Grid grid) =>
            grid.MeanError(gas.Solve(grid, x => Exact(x, 0), 0.02), (x, u) => x.Length < 0.4
                ? u.Energy - Exact(x, 0.02).Energy
                : 0);
        AssertSecondOrder(20, cells => Error(new(0, 1, cells) { Geometry = Geometry.Spherical }));
        AssertSecondOrder(
            20, cells => Error(new([0, -1], [1, 1], [cells, 2 * cells]) { Geometry = Geometry.Axisymmetric }));
    }

    [Fact]
    public void TheAnalysisKnowsTheLimitOfDiffusion()
    {
        var report = new Viscous { Viscosity = 3 }.AnalyzeStability(2, new(), [new(1)]);
        Assert.True(report.IsStable);
        Assert.Equal(0.5, report.LargestStableCfl, 0.002);
    }

    private static Viscous.State Pulse(Vec x, double t, int space) =>
        new(Math.Exp(-x.LengthSquared / (4 * t)) * Math.Pow(0.01 / t, space / 2.0));

    private static void AssertSecondOrder(int cells, Func<int, double> error, int doublings = 1) =>
        Assert.InRange(Math.Log2(error(cells) / error(cells << doublings)) / doublings, 1.85, 4);

    [ConservationLaw]
    public partial class Viscous
    {
        [Parameter] public double Advection { get; init; }

        [Parameter] public double Viscosity { get; init; }

        [Conserved] public record struct State(double Value);

        [Flux] public State Flux(State u, Vec n) => new(Advection * u.Value * u.Value / 2);

        [DiffusiveFlux]
        public State Diffusion(State u, Vec n, Vec valueGradient) =>
            new(Viscosity * Vec.Dot(valueGradient, n));
    }
}
