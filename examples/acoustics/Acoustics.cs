using Vklb;

// Sound in a fluid at rest.
[ConservationLaw]
public partial class Acoustics
{
    [Parameter] public double Density { get; init; } = 1;

    [Parameter] public double BulkModulus { get; init; } = 1;

    [Conserved]
    public record struct State(double Pressure, Vec Velocity);

    [Flux]
    public State Flux(State u, Vec n) => new(BulkModulus * Vec.Dot(u.Velocity, n), u.Pressure / Density * n);

    [MaxSpeed]
    public double SoundSpeed(State u, Vec n) => Math.Sqrt(BulkModulus / Density);
}
