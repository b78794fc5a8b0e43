using CsCheck;
using static Vklb.Tests.Support.Runs;

namespace Vklb.Tests.Solver;

public class RobustnessTests
{
    private static readonly Gen<(double Density, double Mach, double Pressure)> Sides =
        Gen.Select(Between(-8, 0), Between(-20, 20), Between(-8, 0),
            (density, mach, pressure) => (Math.Pow(10, density), mach, Math.Pow(10, pressure)));

    [Fact]
    public void RandomRiemannProblemsOfGasStayPositiveAndConserve() => Gen.Select(Sides, Sides, Gen.Bool)
        .Always(400, sample =>
    {
        static Euler.State Of((double Density, double Mach, double Pressure) s) =>
            Gas.FromPrimitive(s.Density, new(s.Mach * Math.Sqrt(1.4 * s.Pressure / s.Density)), s.Pressure);
        var (before, after) =
            Riemann(Gas, Of(sample.Item1), Of(sample.Item2), sample.Item3, u => u.Density > 0 && Gas.Pressure(u) > 0);
        Assert.True(!sample.Item3
            || Math.Abs((after.Density / before.Density) - 1) + Math.Abs((after.Energy / before.Energy) - 1) < 1e-13);
    });

    [Fact]
    public void RandomRiemannProblemsOfWaterStayPositiveAndConserve() =>
        Gen.Select(Sides, Sides, Gen.Bool, Gen.Int[0, 3]).Always(400, sample =>
    {
        static ShallowWater.State Of((double Height, double Froude, double _) s) =>
            Water.FromPrimitive(s.Height, new(s.Froude * Math.Sqrt(s.Height)));
        var (before, after) = Riemann(Water, Of(sample.Item1), sample.Item4 == 0
            ? default
            : Of(sample.Item2), sample.Item3, u => u.Height >= 0);
        Assert.True(!sample.Item3 || Math.Abs((after.Height / before.Height) - 1) < 1e-13);
    });

    [Fact]
    public void RandomRiemannProblemsOfPlasmaStayPositiveAndConserve() =>
        Gen.Select(Sides, Sides, Gen.Bool, Between(-1, 1).Array[7]).Always(200, sample =>
        {
            // The field along the tube is the same on both sides, and its pressure is up to a hundred times the gas's.
            var (plasma, draws) = (new Mhd(), sample.Item4);
            var along = 10 * draws[0] * Math.Sqrt(Math.Min(sample.Item1.Pressure, sample.Item2.Pressure));
            Mhd.State Of((double Density, double Mach, double Pressure) s, double[] d) =>
                plasma.FromPrimitive(s.Density,
                Math.Sqrt(s.Pressure / s.Density) * new Vec(s.Mach, d[0]), s.Pressure,
                new(along, 10 * d[1] * Math.Sqrt(s.Pressure), 10 * d[2] * Math.Sqrt(s.Pressure)));
            var (before, after) = Riemann(plasma, Of(sample.Item1, draws[1..4]),
                Of(sample.Item2, draws[4..]), sample.Item3,
                u => u.Density > 0 && plasma.Pressure(u) > 0);
            Assert.True(!sample.Item3
                || Math.Abs((after.Density / before.Density) - 1)
                    + Math.Abs((after.Energy / before.Energy) - 1) < 1e-13);
        });

    [Theory]
    [InlineData(400, 1)]
    [InlineData(400, -1)]
    [InlineData(3200, 1)]
    public void ADamBreaksOntoADryBedAsRitterFound(int cells, int way)
    {
        using var run = Water.Simulate(new(-5, 5, cells), x => new(way * x.X < 0 ? 1 : 0, Vec.Zero));
        run.AdvanceTo(2);
        var errors = run.Cells()
            .Select((u, i) =>
                Math.Abs(u.Height - Math.Pow(Math.Clamp((2 - (way * run.Grid.Center(i).X / 2)) / 3, 0, 1), 2)));
        Assert.InRange(errors.Average(), 0, 2.5e-3 * 400 / cells);
        Assert.InRange(run.Steps, 1, (2 * cells) - 1);
        Assert.All(run.Cells(), u => Assert.True(u.Height >= 0));
    }

    [Fact]
    public void AColumnOfWaterFloodsADryRoom()
    {
        using var run = Water.Simulate(new([0, 0], [2, 1.5], [256, 192]),
            x => new((x - new Vec(0.7, 0.6)).Length < 0.3 ? 1 : 0, Vec.Zero),
            With("limited", Boundary.Wall));
        var before = run.Totals.Height;
        run.AdvanceTo(2);
        Assert.Equal(1, run.Totals.Height / before, 1e-12);
        Assert.InRange(run.Steps, 1, 2 * 128 * 3 / 0.45);
    }

    [Fact]
    public void GasExpandsIntoAVacuum()
    {
        var (dense, grid) = (Gas.FromPrimitive(1, Vec.Zero, 1), new Grid(-1, 1, 400));
        var exact = ExactRiemann.Solve(Gas, dense, default);
        var cells = Gas.Solve(grid, x => x.X < 0 ? dense : Gas.FromPrimitive(1e-30, Vec.Zero, 1e-30), 0.12);
        Assert.InRange(
            cells.Select((u, i) => Math.Abs(u.Density - exact(grid.Center(i).X / 0.12).Density)).Average(), 0, 2e-3);
    }

    [Theory]
    [InlineData("limited")]
    [InlineData("split")]
    public void NoiseInAUniformFlowDoesNotGrow(string scheme)
    {
        var random = new Random(1);
        double Noise() => 1e-8 * ((2 * random.NextDouble()) - 1);
        foreach (var grid in new[] { Box(128), Box(24, 24) })
        {
            using var run = Gas.Simulate(grid,
                x => Gas.FromPrimitive(1 + Noise(), new(0.5 + Noise(), x.Y == 0 ? 0 : 0.3), 1 + Noise()),
                With(scheme, Boundary.Periodic));
            run.Step(2000);
            Assert.InRange(run.Cells().Max(u => Math.Abs(u.Density - 1)), 0, 1e-8);
        }
    }

    [Fact]
    public void ASmallJumpLeavesNoLastingNoiseInTwoDimensions()
    {
        static double Wave(Vec x) =>
            (Math.Sin(2 * Math.PI * x.X) + (x.X < 0.5 ? 0.02 : 0)) * Math.Cos(2 * Math.PI * x.Y);
        var grid = new Grid([0, 0], [1, 1], [128, 128]);
        var result = new Advection().Solve(grid, x => new(Wave(x)), 1, With("limited", Boundary.Periodic));
        Assert.InRange(
            result.Select((u, i) => Math.Abs(u.Value - Wave(grid.Center(i % 128, i / 128)))).Average(), 0, 1.5e-3);
    }

    [Fact]
    public void AWeakJumpRingsNoMoreThanAStrongOne()
    {
        static double Ringing(double jump)
        {
            var (left, right, grid) = (Gas.FromPrimitive(1 + jump, Vec.Zero, 1 + jump),
                Gas.FromPrimitive(1, Vec.Zero, 1),
                new Grid(-0.5, 0.5, 400));
            var density = Gas.Solve(grid, x => x.X < 0 ? left : right, 0.2).Select(u => u.Density).ToArray();
            return (density.Zip(density[1..], (a, b) => Math.Abs(a - b)).Sum() / jump) - 1;
        }

        Assert.InRange(Ringing(0.002), -1e-9, Ringing(1) + 0.01);
    }

    [Fact]
    public void AnAdvectedStepHardlyOvershoots()
    {
        var values = new Advection()
            .Solve(new(0, 1, 200), x => new(x.X is > 0.25 and < 0.5 ? 1 : 0), 1, With("limited", Boundary.Periodic));
        Assert.All(values, u => Assert.InRange(u.Value, -0.01, 1.01));
    }

    [Theory]
    [MemberData(nameof(EveryScheme), MemberType = typeof(Runs))]
    public void WithNoWavesARunFinishesUnchanged(string scheme)
    {
        Assert.All(new Burgers().Solve(Box(16, 4), _ => default, 5, With(scheme)), u => Assert.Equal(0, u.Value));
        Assert.Equal(Enumerable.Range(0, 16).Select(i => (i + 0.5) / 32),
            new Advection { Velocity = Vec.Zero }.Solve(Box(16), x => new(x.X), 5, With(scheme)).Select(u => u.Value));
    }

    [Fact]
    public void AFailureOnAWorkerNamesItsPlaceAndKeepsTheLastGoodState()
    {
        static Euler.State Torn(Vec x) => Gas.FromPrimitive(1, new(0, x.Y < 0.625 ? -2 : 2), 0.4);
        using var run = Gas.Simulate(
            Box(8, 24), Torn,
            new() { Threads = 4, Scheme = new() { Equilibrium = Equilibrium.Weighted, Omega = 1, Cfl = 0.9 } });
        var failure = Assert.Throws<InadmissibleStateException>(() => run.AdvanceTo(1));
        Assert.Equal(("pressure", run.Grid.Center(0, 19)), (failure.Quantity, failure.Position));
        Assert.Contains("cell 0, 19", failure.Message);
        Assert.Equal((0, Torn(failure.Position)), (run.Time, run[0, 19]));
        Assert.Same(failure, Assert.Throws<InadmissibleStateException>(() => run.AdvanceTo(1)));
    }

    [Fact]
    public void ACellThatNothingSavesStopsTheRunUnlessThereIsAFloorWhoseGainsAreCounted()
    {
        // The paper's cleaning moves field without its energy, which a plasma at β = 2.5e-4 cannot spare.
        var plasma = new Mhd { Gamma = 1.4, RobustCleaning = 0 };
        var grid = new Grid([-0.5, -0.5], [0.5, 0.5], [64, 64]);
        var options = With("limited", Boundary.Periodic);
        Mhd.State Blast(Vec x) =>
            plasma.FromPrimitive(1, Vec.Zero, x.Length < 0.1 ? 1000 : 0.1, new(100 / Math.Sqrt(4 * Math.PI)));
        Assert.Equal("pressure",
            Assert.Throws<InadmissibleStateException>(() => plasma.Solve(grid, Blast, 0.01, options)).Quantity);

        using var run = plasma.Simulate(grid, Blast, options with { Scheme = new() { Floor = 1e-6 } });
        var before = run.Totals;
        run.Step(150);
        Assert.True(run.Time > 0.01 && run.AddedByFloor.Energy > 0);
        Assert.Equal(before.Energy + run.AddedByFloor.Energy, run.Totals.Energy, 1e-12 * before.Energy);
        Assert.Equal(before.Density + run.AddedByFloor.Density, run.Totals.Density, 1e-12);
    }

    /// <summary>
    /// Runs until the fastest initial wave has crossed a third of the grid, and gives the totals before and after.
    /// </summary>
    private static (TState Before, TState After) Riemann<TState>(IConservationLaw<TState> law,
        TState left, TState right, bool periodic,
        Predicate<TState> isAdmissible)
    {
        using var run = law.Simulate(Box(96), x => x.X < 1.5
            ? left
            : right, With("limited", periodic ? Boundary.Periodic : Boundary.Outflow));
        var before = run.Totals;
        run.AdvanceTo(1 / Math.Max(law.Formulas(1).MaxSpeed(left, 0), law.Formulas(1).MaxSpeed(right, 0)));
        Assert.True(Array.TrueForAll(run.Cells(), isAdmissible));
        return (before, run.Totals);
    }
}
