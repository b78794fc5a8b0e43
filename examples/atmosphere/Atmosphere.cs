using Vklb;

// A gas under gravity, whose potential is a fixed field. Its primitive variables are the density and pressure that a
// parcel would have at potential 0 in an isothermal atmosphere. Such an atmosphere is uniform in them, and so stays at rest.
[ConservationLaw]
public partial class Atmosphere
{
    [Parameter] public double Gamma { get; init; } = 1.4;

    // Pressure over density in the atmosphere that is to stay at rest.
    [Parameter] public double Temperature { get; init; } = 1;

    [Conserved]
    public record struct State([Positive] double Density, Vec Momentum, double Energy, [Fixed] double Potential);

    [Derived] public Vec Velocity(State u) => u.Momentum / u.Density;

    [Derived, Positive]
    public double Pressure(State u) => (Gamma - 1) * (u.Energy - (Vec.Dot(u.Momentum, Velocity(u)) / 2));

    [Derived] public double BaseDensity(State u) => u.Density / Thinning(u.Potential);

    [Derived] public double BasePressure(State u) => Pressure(u) / Thinning(u.Potential);

    [Flux]
    public State Flux(State u, Vec n)
    {
        double p = Pressure(u), un = Vec.Dot(Velocity(u), n);
        return new(Vec.Dot(u.Momentum, n), (u.Momentum * un) + (p * n), (u.Energy + p) * un, 0);
    }

    [NonConservative]
    public State Weight(State u, State change, Vec n) =>
        new(0, u.Density * change.Potential * n, Vec.Dot(u.Momentum, n) * change.Potential, 0);

    [Primitive]
    public State FromPrimitive(double baseDensity, Vec velocity, double basePressure, double potential)
    {
        double density = baseDensity * Thinning(potential), pressure = basePressure * Thinning(potential);
        return new(density, density * velocity, (pressure / (Gamma - 1)) + (density * velocity.LengthSquared / 2), potential);
    }

    private double Thinning(double potential) => Math.Exp(-potential / Temperature);
}
