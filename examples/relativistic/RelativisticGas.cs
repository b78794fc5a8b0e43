using Vklb;

// An ideal gas in special relativity, where the speed of light is 1. Its pressure has no closed form.
[ConservationLaw]
public partial class RelativisticGas
{
    [Parameter] public double Gamma { get; init; } = 5.0 / 3;

    // With W the Lorentz factor and h the enthalpy: ρW, ρhW²v, and ρhW² − p − ρW.
    [Conserved]
    public record struct State([Positive] double Mass, Vec Momentum, double Energy);

    // Newton's method on (γ − 1)ρε = p, from above.
    [Derived, Positive]
    public double Pressure(State u)
    {
        var p = (Gamma - 1) * u.Energy;
        for (var i = 0; i < 50; i++)
        {
            var inertia = u.Energy + u.Mass + p;
            var v2 = u.Momentum.LengthSquared / (inertia * inertia);
            var contraction = Math.Sqrt(1 - v2);
            var heat = u.Energy - (inertia * v2) + (u.Mass * v2 / (1 + contraction));
            var slope = ((Gamma - 1) * v2 * (1 - (u.Mass / (inertia * contraction)))) - 1;
            var step = (((Gamma - 1) * heat) - p) / slope;
            p -= step;
            if (Math.Abs(step) < 1e-11 * u.Energy)
                break;
        }

        return p;
    }

    [Derived]
    public Vec Velocity(State u) => u.Momentum / (u.Energy + u.Mass + Pressure(u));

    [Derived]
    public double Density(State u) => u.Mass * Math.Sqrt(1 - Velocity(u).LengthSquared);

    [Flux]
    public State Flux(State u, Vec n)
    {
        double p = Pressure(u), vn = Vec.Dot(Velocity(u), n);
        return new(u.Mass * vn, (u.Momentum * vn) + (p * n), (u.Energy + p) * vn);
    }

    [WaveSpeeds]
    public double[] Speeds(State u, Vec n)
    {
        double p = Pressure(u), vn = Vec.Dot(Velocity(u), n), v2 = Velocity(u).LengthSquared;
        var c2 = Gamma * p / (Density(u) + (Gamma / (Gamma - 1) * p));
        var drift = vn * (1 - c2) / (1 - (v2 * c2));
        var spread = Math.Sqrt(c2 * (1 - v2) * (1 - (v2 * c2) - (vn * vn * (1 - c2)))) / (1 - (v2 * c2));
        return [drift - spread, vn, drift + spread];
    }

    [Primitive]
    public State FromPrimitive(double density, Vec velocity, double pressure)
    {
        var lorentz = 1 / Math.Sqrt(1 - velocity.LengthSquared);
        var inertia = (density + (Gamma / (Gamma - 1) * pressure)) * lorentz * lorentz;
        return new(density * lorentz, inertia * velocity, inertia - pressure - (density * lorentz));
    }
}
