using Vklb;

// The Lighthill–Whitham–Richards model of a road: cars slow down in proportion to their density.
[ConservationLaw]
public partial class Traffic
{
    [Parameter] public double TopSpeed { get; init; } = 1;

    [Conserved]
    public record struct State([NonNegative] double Density);

    [Derived]
    public double Speed(State u) => TopSpeed * (1 - u.Density);

    [Flux]
    public State Flux(State u, Vec n) => new(u.Density * Speed(u) * n.X);
}
