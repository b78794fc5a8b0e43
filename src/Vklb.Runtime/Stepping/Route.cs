using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>
/// How a sweep gets from U to the new U. The routes differ in rounding, so a run takes the same one in every block and at every width.
/// </summary>
internal enum Route
{
    /// <summary>Equilibria go to a ring, and the runtime's loops collide and stream them. This serves any scheme.</summary>
    Staged,

    /// <summary>At ω = 1, one generated kernel takes the whole step.</summary>
    Direct,

    /// <summary>With the limited scheme and the monotone equilibrium, one generated kernel makes the whole collision.</summary>
    Fused,
}

internal static class Routes
{
    public static Route Of(Problem problem, Method method) =>
        problem.Grid.Dimensions == 1 || problem.Solid is not null || method.Equilibrium == Equilibrium.Upwind ? Route.Staged
        : !method.StoresPopulations ? Route.Direct
        : method is { IsLimited: true, Equilibrium: Equilibrium.Monotone } && problem.Law.Kernels.CanCollide ? Route.Fused
        : Route.Staged;
}
