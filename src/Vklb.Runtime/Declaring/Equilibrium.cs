namespace Vklb;

/// <summary>How the flux is shared among the moving populations, M± = cU + (G ± F)/(2ξ).</summary>
public enum Equilibrium
{
    /// <summary>G = 0 and c = 1/(2D + 1).</summary>
    Centered,

    /// <summary>G = sign(A)F and c = 0: flux vector splitting. It is slow, and is here for comparison.</summary>
    Upwind,

    /// <summary>G = tanh(kA/(2Λ))F: the weighted upwind equilibrium of Brown, Chaudhry and Shadid.</summary>
    Weighted,

    /// <summary>G = 0 and c = cfl/2: global Lax–Friedrichs splitting.</summary>
    Monotone,
}
