using static Vklb.Tests.Support.Runs;

namespace Vklb.Tests.Solver;

public partial class SetupTests
{
    [Fact]
    public void ALawThatIsNotHyperbolicOrMisstatesItsSpeedsIsRefused()
    {
        static string Refusal<TState>(IConservationLaw<TState> law) =>
            Assert.ThrowsAny<ArgumentException>(() => law.Simulate(Box(8), _ => default)).Message;
        Assert.Contains("not hyperbolic", Refusal(new Waves { Stiffness = -1 }));
        Assert.Contains("disagree", Refusal(new Waves { Stiffness = 4 }));
        Assert.Contains("disagree", Refusal(new Waves { Stiffness = 0.25 }));
        Assert.Contains("disagree", Refusal(new Bounded()));
        Assert.Equal(8, new Waves { Stiffness = 1 }.Solve(Box(8), _ => default, 1).Length);
    }

    [Fact]
    public void InitialDataThatAreInadmissibleAreRefusedWithTheirPosition()
    {
        static string Refusal(Func<Vec, Euler.State> initial) =>
            Assert.ThrowsAny<ArgumentException>(() => Gas.Simulate(Box(32), initial)).Message;
        Assert.Contains(
            "pressure must be positive but is -1 at x = 0.515625",
            Refusal(x => Gas.FromPrimitive(1, Vec.Zero, x.X < 0.5 ? 1 : -1)));
        Assert.Contains("energy is not finite at x = 0.015625", Refusal(_ => new(1, Vec.Zero, double.NaN)));
        Assert.Contains("momentum_y", Refusal(_ => new(1, Vec.UnitY, 5)));
    }

    [Fact]
    public void AGridMaximumIsSetOnTheLaw()
    {
        var plasma = new Mhd();
        using var run = plasma.Simulate(Box(16, 8), x => plasma.FromPrimitive(1, Vec.Zero, 1 + x.X, Vec.UnitY));
        run.Step(7);
        Assert.Equal(
            run.Cells().Max(u => Math.Max(plasma.FastSpeed(u, Vec.UnitX), plasma.FastSpeed(u, Vec.UnitY))),
            plasma.TopFastSpeed, 1e-12);
    }

    [Fact]
    public void ASpeedThatDependsOnAGridMaximumFollowsIt()
    {
        // The speed is the value times its largest on the grid, which is 2 throughout.
        using var run = new Swept().Simulate(Box(64), x => new(x.X < 1 ? 2 : 1), With("monotone"));
        run.Step(10);
        Assert.Equal(10 * 0.45 / 32 / 4, run.Time, 1e-12);
    }

    [Fact]
    public void ACancelledRunGoesOnToTheSameBits()
    {
        using var run = Gas.Simulate(Box(64), Lumpy);
        run.Step(5);
        Assert.Equal(5, run.Steps);
        run.AdvanceTo(0.3);
        Assert.Equal(Gas.Solve(Box(64), Lumpy, 0.3), run.Cells());
    }

    [Fact]
    public void MisuseOfARunIsAnError()
    {
        var run = Gas.Simulate(Box(8, 4), Lumpy);
        run.AdvanceTo(0.1);
        Assert.Throws<ArgumentOutOfRangeException>(() => run.AdvanceTo(0.05));
        Assert.Throws<ArgumentOutOfRangeException>(() => run[8, 0]);
        Assert.Throws<ArgumentOutOfRangeException>(() => run[0]);
        run.Dispose();
        Assert.Throws<ObjectDisposedException>(() => run[0, 0]);
        Assert.Throws<ObjectDisposedException>(() => run.AdvanceTo(1));
    }

    [Fact]
    public void ALawBuiltForAnotherContractIsToldToRebuild() =>
        Assert.Contains(
            "rebuild", Assert.ThrowsAny<ArgumentException>(() => new Released().Simulate(Box(8), _ => 0.0)).Message);

    [Fact]
    public void AWallForAMomentumThatIsNoVectorSuggestsOne() =>
        Assert.Contains("declare it as a Vec", Assert.ThrowsAny<ArgumentException>(
        () => new Waves { Stiffness = 1 }.Simulate(Box(8), _ => default, new() { Boundary = Boundary.Wall })).Message);

    /// <summary>What the first release generated, but for its kernels.</summary>
    private sealed class Released : IConservationLaw<double>
    {
        public CodeGeneration.LawDescription Describe() =>
            new()
            {
                Name = "Released",
                Equilibrium = Equilibrium.Monotone,
                Conserved = [new("value", CodeGeneration.Traits.None)]
            };

        public CodeGeneration.RowKernels CreateKernels(int dimensions, int lanes) => throw new TypeLoadException();

        public void SetGridMaxima(ReadOnlySpan<double> values) => throw new InvalidOperationException();

        public void Pack(double state, Span<double> values) => values[0] = state;

        public double Unpack(ReadOnlySpan<double> values) => values[0];
    }

    [ConservationLaw]
    public partial class Waves
    {
        [Parameter] public double Stiffness { get; init; }

        [Conserved] public record struct State(double A, double B);

        [Flux] public State Flux(State u, Vec n) => new(u.B, Stiffness * u.A);

        [WaveSpeeds] public double[] Speeds(State u, Vec n) => [-1, 1];
    }

    [ConservationLaw]
    public partial class Bounded
    {
        [Conserved] public record struct State(double A);

        [Flux] public State Flux(State u, Vec n) => new(2 * u.A);

        [MaxSpeed] public double Speed(State u, Vec n) => 1;
    }

    [ConservationLaw]
    public partial class Swept
    {
        [GridMaximum(nameof(Size))] public double Top { get; set; }

        [Conserved] public record struct State(double A);

        public double Size(State u, Vec n) => u.A;

        [Flux] public State Flux(State u, Vec n) => new(Top * u.A * u.A / 2);
    }
}
