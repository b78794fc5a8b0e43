using Vklb;

// A gas held at one temperature, so that p = c²ρ.
[ConservationLaw]
public partial class IsothermalGas
{
    [Parameter] public double SoundSpeed { get; init; } = 1;

    [Conserved]
    public record struct State([Positive] double Density, Vec Momentum);

    [Derived]
    public Vec Velocity(State u) => u.Momentum / u.Density;

    [Flux]
    public State Flux(State u, Vec n) =>
        new(Vec.Dot(u.Momentum, n), (u.Momentum * Vec.Dot(Velocity(u), n)) + (SoundSpeed * SoundSpeed * u.Density * n));

    [Primitive]
    public State FromPrimitive(double density, Vec velocity) => new(density, density * velocity);
}
