using Vklb.CodeGeneration;

namespace Vklb.Laws;

/// <summary>A <see cref="Vklb.Scheme"/>, checked, with its defaults filled in and its constants worked out.</summary>
internal sealed class Method
{
    private readonly int dimensions;

    public Method(Scheme scheme, Law law)
    {
        dimensions = law.Dimensions;
        Equilibrium = scheme.Equilibrium ?? law.Description.Equilibrium;
        Cfl = scheme.Cfl ?? Equilibrium switch
        {
            Equilibrium.Monotone => dimensions < 3 ? 0.45 : 0.3,
            Equilibrium.Centered => 0.5,
            _ => dimensions < 3 ? 0.3 : 0.2,
        };
        Scheme = scheme with { Equilibrium = Equilibrium, Cfl = Cfl };

        var weighted = Equilibrium == Equilibrium.Weighted;
        Require(Equilibrium is >= Equilibrium.Centered and <= Equilibrium.Monotone, "equilibrium", (int)Equilibrium,
            "one of the four equilibria");
        Require(scheme.Omega is null or (> 0 and <= 2), "omega", scheme.Omega, "above 0 and at most 2, or limited");
        Require(Cfl is > 0 and <= 1, "cfl", Cfl, "above 0 and at most 1");
        Require(!weighted || scheme.C is >= 0 and <= 0.5, "c", scheme.C, "from 0 to 0.5");
        Require(!weighted || scheme.K is >= 0 and <= 10, "k", scheme.K, "from 0 to 10");
        Require(scheme.LatticeSpeed is null or (> 0 and < double.PositiveInfinity), "lattice_speed", scheme.LatticeSpeed,
            "positive and finite");
        Require(scheme.Floor is null or (> 0 and < double.PositiveInfinity), "floor", scheme.Floor, "positive and finite");

        // A weight is (1 + tanh)/2. The limited scheme is as accurate with rougher weights, which take fewer products.
        Series = weighted ? Chebyshev.OddSeries(x => Math.Tanh(scheme.K * x / 2), IsLimited ? 1e-2 : 2e-4) : [0];
    }

    public Scheme Scheme { get; }

    public Equilibrium Equilibrium { get; }

    public double Cfl { get; }

    public double[] Series { get; }

    public bool IsLimited => Scheme.Omega is null;

    /// <summary>At ω = 1 the populations after a collision are the equilibria, so none need be kept.</summary>
    public bool StoresPopulations => Scheme.Omega != 1;

    /// <summary>How many cells a step reaches.</summary>
    public int Halo => IsLimited ? 3 : StoresPopulations ? 2 : 1;

    /// <summary>ξ/Λ.</summary>
    public double SpeedRatio => (Equilibrium == Equilibrium.Centered ? Math.Sqrt(dimensions + 0.5) : 1) / Cfl;

    /// <summary>c.</summary>
    public double Share => Equilibrium switch
    {
        Equilibrium.Centered => 1.0 / ((2 * dimensions) + 1),
        Equilibrium.Weighted => Scheme.C,
        Equilibrium.Monotone => Cfl / 2,
        _ => 0,
    };

    public KernelConstants Constants(double[] parameters, double topSpeed)
    {
        var constants = new KernelConstants(parameters, Series);
        var top = Scheme.LatticeSpeed / SpeedRatio ?? topSpeed;
        SetSpeeds(constants, top, Scheme.LatticeSpeed ?? top * SpeedRatio);
        return constants;
    }

    /// <summary>Where ξ is higher than Λ asks for, c falls with it, so that the shorter steps do not diffuse more.</summary>
    public void SetSpeeds(KernelConstants constants, double topSpeed, double latticeSpeed)
    {
        constants.Share = Share * (topSpeed * SpeedRatio / latticeSpeed);
        constants.HalfInverseLatticeSpeed = 0.5 / latticeSpeed;
        constants.InverseTopSpeed = topSpeed > 0 ? 1 / topSpeed : 0;
    }

    private static void Require(bool holds, string key, double? value, string range)
    {
        if (!holds)
            throw new SetupException("scheme." + key, FormattableString.Invariant($"must be {range}, not {value}"));
    }
}
