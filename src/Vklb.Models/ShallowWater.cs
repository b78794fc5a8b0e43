namespace Vklb.Models;

/// <summary>The shallow-water equations over a flat bed, which may be dry.</summary>
[ConservationLaw]
public partial class ShallowWater
{
    /// <summary>The acceleration g.</summary>
    [Parameter] public double Gravity { get; init; } = 9.81;

    /// <summary>h and hv.</summary>
    [Conserved]
    public record struct State([NonNegative] double Height, Vec Discharge);

    /// <summary>v, which is 0 in a dry cell.</summary>
    [Derived]
    public Vec Velocity(State u) => u.Height > 0 ? u.Discharge / u.Height : Vec.Zero;

    /// <summary>(h vₙ, hv vₙ + gh²n/2).</summary>
    [Flux]
    public State Flux(State u, Vec n) =>
        new(Vec.Dot(u.Discharge, n), (u.Discharge * Vec.Dot(Velocity(u), n)) + (Gravity / 2 * u.Height * u.Height * n));

    /// <summary>vₙ and vₙ ± √(gh).</summary>
    [WaveSpeeds]
    public double[] Speeds(State u, Vec n)
    {
        double un = Vec.Dot(Velocity(u), n), c = Math.Sqrt(Gravity * u.Height);
        return [un - c, un, un + c];
    }

    /// <summary>The state with a given height and velocity.</summary>
    [Primitive]
    public State FromPrimitive(double height, Vec velocity) => new(height, height * velocity);
}
