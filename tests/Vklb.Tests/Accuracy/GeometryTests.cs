using static Vklb.Tests.Support.Runs;

namespace Vklb.Tests.Accuracy;

public class GeometryTests
{
    private static readonly Grid Sphere = new(0, 1.2, 200) { Geometry = Geometry.Spherical };
    private static readonly Grid Cylinder = new([0, 0], [1.2, 1.2], [100, 80]) { Geometry = Geometry.Axisymmetric };

    /// <summary>
    /// With γ = 1.4, an energy of 0.851072 in gas of unit density has its shock at radius 1 at time 1.
    /// </summary>
    [Theory]
    [InlineData(1, false)]
    [InlineData(2, false)]
    [InlineData(2, true)]
    public void SedovsBlastHasItsRadiusAndKeepsItsTotals(int dimensions, bool split)
    {
        var grid = dimensions == 1 ? Sphere : Cylinder;
        var options = new SimulationOptions { Boundary = Boundary.Wall, Scheme = new() { Split = split } };
        Simulation<Euler.State> Start(double density) =>
            Gas.Simulate(grid, x => new(1, Vec.Zero, x.Length < 0.04 ? density : 1e-9), options);
        using var unit = Start(1);
        using var run = Start(0.851072 / dimensions / unit.Totals.Energy);
        var before = run.Totals;
        run.AdvanceTo(1);

        // The front is where the density has fallen half way from its peak.
        var cells = run.Cells();
        foreach (var axis in Enumerable.Range(0, dimensions))
        {
            double[] ray = [.. Enumerable.Range(0, grid.Cells[axis])
                .Select(i => cells[axis == 0 ? i : i * grid.Cells[0]].Density)];
            var half = (ray.Max() + 1) / 2;
            var last = Array.FindLastIndex(ray, density => density > half);
            Assert.Equal(
                1, (last + 0.5 + ((ray[last] - half) / (ray[last] - ray[last + 1]))) * grid.SpacingAlong(axis), 0.02);
        }

        Assert.Equal(4 * Math.PI / 3 * Math.Pow(1.2, 3) * (dimensions == 1 ? 1 : 0.75), before.Density, 1e-12);
        Assert.Equal(1, run.Totals.Density / before.Density, 1e-13);
        Assert.Equal(1, run.Totals.Energy / before.Energy, 1e-13);
    }

    [Fact]
    public void AGasAtRestStaysExactlySo()
    {
        var still = Gas.FromPrimitive(1.3, Vec.Zero, 0.7);
        var viscous = new NavierStokes().FromPrimitive(1.3, Vec.Zero, 0.7);
        foreach (var grid in new[] { Sphere, Cylinder, new(0.3, 1, 20) { Geometry = Geometry.Axisymmetric } })
        {
            Assert.All(Gas.Solve(grid, _ => still, 0.1), u => Assert.Equal(still, u));
            Assert.All(new NavierStokes().Solve(grid, _ => viscous, 0.1), u => Assert.Equal(viscous, u));
        }
    }

    /// <summary>r p is a plane wave, here one that passes through the centre.</summary>
    [Fact]
    public void ASphericalSoundWaveConvergesAtSecondOrder()
    {
        static double Odd(double r) => 1e-6 * r * Math.Exp(-40 * r * r);
        static double Wave(double r, double t) => (Odd(r - t) + Odd(r + t)) / (2 * r);
        static double Error(Grid grid) => grid.MeanError(
            Gas.Solve(grid, x => Gas.FromPrimitive(1.4 + Wave(x.Length, 0), Vec.Zero, 1 + Wave(x.Length, 0)),
                0.3, new() { YLower = Boundary.Wall }),
            (x, u) => Gas.Pressure(u) - 1 - Wave(x.Length, 0.3));
        Assert.InRange(
            Error(new(0, 1, 50) { Geometry = Geometry.Spherical }) / Error(
                new(0, 1, 100) { Geometry = Geometry.Spherical }), 3.5, 20);
        Assert.InRange(Error(new([0, 0], [1, 1], [40, 30]) { Geometry = Geometry.Axisymmetric })
            / Error(new([0, 0], [1, 1], [80, 60]) { Geometry = Geometry.Axisymmetric }), 3.5, 20);
    }

    [Theory]
    [InlineData(Geometry.Spherical, 1)]
    [InlineData(Geometry.Axisymmetric, 1)]
    [InlineData(Geometry.Axisymmetric, 2)]
    public void NoiseDoesNotGrowAtTheCentre(Geometry geometry, int dimensions)
    {
        var grid = new Grid(new[] { 0.0, 0 }[..dimensions], new[] { 1.0, 0.2 }[..dimensions],
            new[] { 50, 10 }[..dimensions])
        { Geometry = geometry };
        var cells = Gas.Solve(grid, x => Gas.FromPrimitive(
            1.4, Vec.Zero, 1 + (1e-8 * Math.Sin(1000 * x.LengthSquared))), 20, With("split", Boundary.Wall));
        Assert.InRange(cells.Max(u => Math.Abs(Gas.Pressure(u) - 1)), 0, 1e-7);
    }

    /// <summary>Pressure holds a spinning plasma against its swirl and the tension of its field.</summary>
    [Fact]
    public void ASpinningPinchStaysInBalance()
    {
        var (plasma, grid) = (new MhdEightWave(), new Grid(0, 2, 200) { Geometry = Geometry.Axisymmetric });
        var cells = plasma.Solve(grid,
            x => plasma.FromPrimitive(1, new(0, 0, x.X), 2 + ((0.5 - 0.25) * x.X * x.X), new(0, 0.3, 0.5 * x.X)), 0.3);
        Assert.InRange(cells[..100].Max(u => Math.Abs(u.Momentum.X)), 0, 2e-3);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OblongCellsGiveTheStretchedAnswer(bool split)
    {
        static Advection.State Bump(double x, double y) => new(Math.Sin(2 * Math.PI * x) * (y < 0.5 ? 1 : 2));
        var options = new SimulationOptions { Boundary = Boundary.Periodic, Scheme = new() { Split = split } };
        var square = new Advection { Velocity = new(1, -0.7) }.Solve(
            new([0, 0], [1, 1], [24, 24]), x => Bump(x.X, x.Y), 0.4, options);
        var oblong = new Advection { Velocity = new(4, -0.7) }.Solve(
            new([0, 0], [4, 1], [24, 24]), x => Bump(x.X / 4, x.Y), 0.4, options);
        Assert.All(square.Zip(oblong), pair => Assert.Equal(pair.First.Value, pair.Second.Value, 1e-12));
    }

    [Fact]
    public void WhatCannotBeRoundIsRefused()
    {
        static void Refused(string reason, Func<object> start) =>
            Assert.Contains(reason, Assert.ThrowsAny<ArgumentException>(start).Message);
        Refused("not the same in every direction", () => new Advection().Simulate(Sphere, _ => default));
        Refused("not the same in every direction", () => new Burgers().Simulate(Cylinder, _ => new(1)));
        Refused("periodic", () => Gas.Simulate(Cylinder, Lumpy, new() { Boundary = Boundary.Periodic }));
        Refused("magnetic_y must be 0",
            () => new Mhd().Simulate(Sphere, _ => new Mhd().FromPrimitive(1, Vec.Zero, 1, Vec.UnitY)));
        Refused("radius", () => new Grid(-1, 1, 8) { Geometry = Geometry.Spherical });
        Refused("cannot be spherical", () => new Grid([0, 0], [1, 1], [8, 8]) { Geometry = Geometry.Spherical });
    }
}
