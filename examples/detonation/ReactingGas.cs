using Vklb;

// An ideal gas whose fuel burns in one step, at the rate of Arrhenius.
[ConservationLaw]
public partial class ReactingGas
{
    [Parameter] public double Gamma { get; init; } = 1.2;
    [Parameter] public double Heat { get; init; } = 50;
    [Parameter] public double Activation { get; init; } = 20;
    [Parameter] public double Rate { get; init; } = 8;

    // The energy includes what the fuel has yet to release.
    [Conserved]
    public record struct State([Positive] double Density, Vec Momentum, double Energy, double Fuel);

    [Derived]
    public Vec Velocity(State u) => u.Momentum / u.Density;

    [Derived, Positive]
    public double Pressure(State u) => (Gamma - 1) * (u.Energy - (Vec.Dot(u.Momentum, Velocity(u)) / 2) - (Heat * u.Fuel));

    [Derived]
    public double Unburnt(State u) => u.Fuel / u.Density;

    [Flux]
    public State Flux(State u, Vec n)
    {
        double p = Pressure(u), un = Vec.Dot(Velocity(u), n);
        return new(Vec.Dot(u.Momentum, n), (u.Momentum * un) + (p * n), (u.Energy + p) * un, u.Fuel * un);
    }

    [WaveSpeeds]
    public double[] Speeds(State u, Vec n)
    {
        double un = Vec.Dot(Velocity(u), n), c = Math.Sqrt(Gamma * Pressure(u) / u.Density);
        return [un - c, un, un + c];
    }

    [Source]
    public State Burning(State u, Vec x, double t) =>
        new(0, Vec.Zero, 0, -Rate * u.Fuel * Math.Exp(-Activation * u.Density / Pressure(u)));

    [Primitive]
    public State FromPrimitive(double density, Vec velocity, double pressure, double unburnt) => new(
        density,
        density * velocity,
        (pressure / (Gamma - 1)) + (density * ((velocity.LengthSquared / 2) + (Heat * unburnt))),
        density * unburnt);
}
