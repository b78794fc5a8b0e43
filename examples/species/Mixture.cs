using Vklb;

// Helium, air and sulphur hexafluoride: three ideal gases that share a velocity and a temperature.
[ConservationLaw]
public partial class Mixture
{
    private static readonly double[] Gammas = [5.0 / 3, 1.4, 1.09];

    // In units of that of air.
    private static readonly double[] GasConstants = [7.24, 1, 0.198];

    [Conserved]
    public record struct State([Count(3), NonNegative] double[] Partial, Vec Momentum, double Energy);

    [Derived, Positive]
    public double Density(State u) => u.Partial.Sum();

    [Derived]
    public Vec Velocity(State u) => u.Momentum / Density(u);

    [Derived, Positive]
    public double Pressure(State u) => (Gamma(u.Partial) - 1) * (u.Energy - (Vec.Dot(u.Momentum, Velocity(u)) / 2));

    [Flux]
    public State Flux(State u, Vec n)
    {
        double p = Pressure(u), un = Vec.Dot(Velocity(u), n);
        return new([.. u.Partial.Select(partial => partial * un)], (u.Momentum * un) + (p * n), (u.Energy + p) * un);
    }

    [WaveSpeeds]
    public double[] Speeds(State u, Vec n)
    {
        double un = Vec.Dot(Velocity(u), n), c = Math.Sqrt(Gamma(u.Partial) * Pressure(u) / Density(u));
        return [un - c, un, un + c];
    }

    [Primitive]
    public State FromPrimitive([Count(3)] double[] partial, Vec velocity, double pressure) =>
        new(partial, partial.Sum() * velocity,
            (pressure / (Gamma(partial) - 1)) + (partial.Sum() * velocity.LengthSquared / 2));

    private static double Gamma(double[] partial)
    {
        double gasConstant = 0, heatCapacity = 0;
        for (var i = 0; i < partial.Length; i++)
        {
            gasConstant += partial[i] * GasConstants[i];
            heatCapacity += partial[i] * GasConstants[i] / (Gammas[i] - 1);
        }

        return 1 + (gasConstant / heatCapacity);
    }
}
