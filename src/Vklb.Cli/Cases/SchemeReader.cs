using Vklb.Cli.Input;

namespace Vklb.Cli.Cases;

/// <summary>Reads a case's [scheme].</summary>
internal static class SchemeReader
{
    public const string RobustCleaning = "parameters.robust_cleaning";

    /// <summary>
    /// Leaves the case to the default scheme. The paper's cleaning of MHD is part of the paper's scheme, and goes with
    /// it.
    /// </summary>
    public static void Drop(Settings settings)
    {
        settings.Remove("scheme");
        if (settings["model"]?.Value is string model && Spelling.Normal(model) == "mhd")
            settings.Remove(RobustCleaning);
    }

    public static Scheme Read(Settings settings)
    {
        settings.Allow("scheme", ["equilibrium", "omega", "cfl", "split", "c", "k", "lattice_speed", "floor"]);
        var (defaults, omega) = (new Scheme(), settings["scheme.omega"]);
        return new()
        {
            Equilibrium = settings["scheme.equilibrium"] is { } name ? ReadEquilibrium(name) : null,
            Omega = omega is null
                || (omega.Value is string text && text.Trim().All(char.IsLetter) && omega.Word("limited") is not null)
                ? null
                : omega.Number(),
            Cfl = settings["scheme.cfl"]?.Number(),
            Split = settings["scheme.split"]?.Truth() ?? false,
            C = settings["scheme.c"]?.Number() ?? defaults.C,
            K = settings["scheme.k"]?.Number() ?? defaults.K,
            LatticeSpeed = settings["scheme.lattice_speed"]?.Number(),
            Floor = settings["scheme.floor"]?.Number(),
        };
    }

    private static Equilibrium ReadEquilibrium(Setting name) =>
        Enum.Parse<Equilibrium>(name.Word("centered", "upwind", "weighted", "monotone"), ignoreCase: true);
}
