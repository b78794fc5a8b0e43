namespace Vklb.Tests.Generator;

/// <summary>What the generator cannot see in a law's source must be caught when a run starts.</summary>
public partial class OwnMethodTests
{
    private const string Case =
        "model = 'Law.cs'\n[grid]\nlower = [0]\nupper = [1]\ncells = [8]\n[initial]\nv = 'x'\n[time]\nend = 0.01";

    [Theory]
    [InlineData("Flux")]
    [InlineData("Speed")]
    [InlineData("Source")]
    [InlineData("Square")]
    [InlineData("Make")]
    [InlineData("Drift")]
    [InlineData("Spread")]
    public void AnOverrideThatTheKernelsLackStopsTheRun(string method)
    {
        Start(new Child("")).Dispose();
        var error = Assert.ThrowsAny<ArgumentException>(() => Start(new Child(method)));
        Assert.Contains($"Parent.{method} gives", error.Message);
        Assert.Contains("value = ", error.Message);
    }

    [Fact]
    public void ATableThatWasChangedStopsTheRun()
    {
        var law = new Parent();
        law.Speeds[0] = 2;
        Assert.Contains("Parent.Flux gives", Assert.ThrowsAny<ArgumentException>(() => Start(law)).Message);
    }

    [Fact]
    public void ACaseSetsAParameterThroughItsAccessor()
    {
        using var box = new Sandbox();
        box.Write("Law.cs", Compiled.Scalar("Speed * u.V", """
            readonly double speed = 1;
            [Parameter] public double Speed { get => speed;
                init => speed = value > 0 ? Math.Min(value, 2) : throw new ArgumentException("It must be positive."); }
            [Parameter] public double Fixed => 1;
            [Derived] public double Seen(State u) => Speed + Fixed;
            """));
        var path = box.Write("case.toml", Case);
        box.Run(path, Sandbox.Set("parameters.speed=5", "parameters.fixed=10")).Succeeded();
        Assert.Equal(12, box.Table()["seen"][0]);
        box.RunInto("other", path, Sandbox.Set("parameters.speed=-1"))
            .Failed(2, "parameters.speed", "It must be positive.");
    }

    [Fact]
    public void AFileWithASubclassOfItsLawIsRefused()
    {
        using var box = new Sandbox();
        box.Write("Law.cs", Compiled.Scalar("u.V") + "public class Child : Law;");
        box.Run(box.Write("case.toml", Case)).Failed(2, "Child derives from the law Law");
    }

    /// <summary>At rest, where the overrides agree with what they override.</summary>
    private static Simulation<Parent.State> Start(Parent law) => law.Simulate(new Grid(0, 1, 8), _ => new(0));

    [ConservationLaw]
    public partial class Parent
    {
        [Conserved]
        public record struct State(double Value);

        public double[] Speeds { get; } = [1];

        [Flux]
        public virtual State Flux(State u, Vec n) => new(Speeds[0] * u.Value * n.X);

        [MaxSpeed]
        public virtual double Speed(State u, Vec n) => 2;

        [Source]
        public virtual State Source(State u, Vec x, double t) => new(-u.Value);

        [Derived]
        public virtual double Square(State u) => u.Value * u.Value;

        [Primitive]
        public virtual State Make(double value) => new(value);

        [NonConservative]
        public virtual State Drift(State u, State change, Vec n) => new(u.Value * change.Value * n.X);

        [DiffusiveFlux]
        public virtual State Spread(State u, Vec n, Vec valueGradient) => new(Vec.Dot(valueGradient, n));
    }

    private sealed class Child(string changed) : Parent
    {
        public override State Flux(State u, Vec n) => new(base.Flux(u, n).Value + Extra(nameof(Flux), u.Value));

        public override double Speed(State u, Vec n) => base.Speed(u, n) + Extra(nameof(Speed), u.Value);

        public override State Source(State u, Vec x, double t) =>
            new(base.Source(u, x, t).Value + Extra(nameof(Source), u.Value));

        public override double Square(State u) => base.Square(u) + Extra(nameof(Square), u.Value);

        public override State Make(double value) => new(value + Extra(nameof(Make), value));

        public override State Drift(State u, State change, Vec n) =>
            new(base.Drift(u, change, n).Value + Extra(nameof(Drift), change.Value));

        public override State Spread(State u, Vec n, Vec valueGradient) =>
            new(base.Spread(u, n, valueGradient).Value + Extra(nameof(Spread), valueGradient.X));

        private double Extra(string method, double value) => method == changed ? 1e-4 * value : 0;
    }
}
