namespace Vklb.Cli.Cases;

/// <summary>Reads a case's [scheme].</summary>
internal static class SchemeReader
{
    /// <summary>Leaves the case to the default scheme.</summary>
    public static void Drop(Settings settings) => settings.Remove("scheme");

    public static Scheme Read(Settings settings)
    {
        settings.Allow("scheme", ["equilibrium", "omega", "cfl", "c", "k", "lattice_speed", "floor"]);
        var (defaults, omega) = (new Scheme(), settings["scheme.omega"]);
        return new()
        {
            Equilibrium = settings["scheme.equilibrium"] is { } name ? ReadEquilibrium(name) : null,
            Omega = omega is null || (omega.Value is string text && text.Trim().All(char.IsLetter) && omega.Word("limited") is not null)
                ? null
                : omega.Number(),
            Cfl = settings["scheme.cfl"]?.Number(),
            C = settings["scheme.c"]?.Number() ?? defaults.C,
            K = settings["scheme.k"]?.Number() ?? defaults.K,
            LatticeSpeed = settings["scheme.lattice_speed"]?.Number(),
            Floor = settings["scheme.floor"]?.Number(),
        };
    }

    private static Equilibrium ReadEquilibrium(Setting name) =>
        Enum.Parse<Equilibrium>(name.Word("centered", "upwind", "weighted", "monotone"), ignoreCase: true);
}
