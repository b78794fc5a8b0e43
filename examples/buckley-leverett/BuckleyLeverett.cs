using Vklb;

// Water pushing oil through rock. The flux is S-shaped, so a front is a shock joined to a fan.
[ConservationLaw]
public partial class BuckleyLeverett
{
    [Parameter] public double ViscosityRatio { get; init; } = 0.5;

    [Conserved]
    public record struct State(double Saturation);

    [Flux]
    public State Flux(State u, Vec n)
    {
        double water = u.Saturation * u.Saturation, oil = ViscosityRatio * (1 - u.Saturation) * (1 - u.Saturation);
        return new(water / (water + oil) * n.X);
    }
}
