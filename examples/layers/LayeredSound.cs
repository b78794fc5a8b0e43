using Vklb;

// Sound in a medium whose stiffness and density vary from place to place. Stress and velocity are what is continuous
// between two materials, so they are the primitive variables.
[ConservationLaw]
public partial class LayeredSound
{
    [Conserved]
    public record struct State(double Strain, Vec Momentum, [Fixed] double Modulus, [Fixed] double Density);

    [Derived] public double Stress(State u) => u.Strain * u.Modulus;

    [Derived] public Vec Velocity(State u) => u.Momentum / u.Density;

    [Flux]
    public State Flux(State u, Vec n) => new(-Vec.Dot(Velocity(u), n), -Stress(u) * n, 0, 0);

    [Primitive]
    public State FromPrimitive(double stress, Vec velocity, double modulus, double density) =>
        new(stress / modulus, density * velocity, modulus, density);
}
