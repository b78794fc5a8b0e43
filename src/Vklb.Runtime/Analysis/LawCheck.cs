using Vklb.Laws;
using Vklb.Stepping;
using static System.FormattableString;

namespace Vklb.Analysis;

/// <summary>
/// Checks on a run's initial states that the law is hyperbolic, knows its own speeds, and can have the walls it is given.
/// </summary>
internal static class LawCheck
{
    /// <summary>Where m eigenvalues coincide, rounding moves them by the mth root of its own size.</summary>
    private const double Tolerance = 2e-3;

    public static void Run(Problem problem, double[][] states)
    {
        var (law, math) = (problem.Law, new PointMath(problem.Law));
        for (var axis = 0; axis < law.Dimensions; axis++)
        {
            foreach (var u in states)
                CheckSpeeds(law, u, axis, math.Speed(u, axis, law.Constants));
            var wall = Array.FindIndex(problem.Sides, 2 * axis, 2, side => side.Kind == BoundaryKind.Wall);
            if ((wall >= 0 || problem.Solid is not null) && states.SelectMany(u => Nearby(u)).Any(u => BreaksMirror(law, u, axis)))
            {
                throw new SetupException(
                    wall >= 0 ? Side.Key(wall) : "solid.where",
                    $"a wall is a mirror, and the flux of {law.Description.Name} along {"xyz"[axis]} has no mirror symmetry: F(RU) is not −R F(U)");
            }
        }
    }

    private static void CheckSpeeds(Law law, double[] u, int axis, double top)
    {
        SetupException Fault(string what) => new("model", $"{law.Description.Name} {what} along {"xyz"[axis]} in the initial state "
            + string.Join(", ", u.Select((value, v) => Invariant($"{law.Conserved[v].Name} = {value:G6}"))));
        string List(IEnumerable<double> speeds) =>
            string.Join(", ", speeds.Order().Select(speed => Invariant($"{speed + 0.0:G5}")).Distinct());

        var jacobian = law.Jacobian(u, axis);
        if (!law.Flux(u, axis).Concat(jacobian.Cast<double>()).All(double.IsFinite))
            throw Fault("has a flux or a Jacobian that is not finite");
        var eigenvalues = Spectrum.Of(jacobian);
        var radius = eigenvalues.Max(value => value.Magnitude);
        var slack = Tolerance * Math.Max(radius, top);
        if (eigenvalues.MaxBy(value => value.Imaginary) is var worst && worst.Imaginary > slack)
            throw Fault(Invariant(
                $"is not hyperbolic: its eigenvalues are not real, as its Jacobian has {worst.Real:G4} ± {worst.Imaginary:G4}i"));

        double[] found = [.. eigenvalues.Select(value => value.Real)], declared = law.DeclaredSpeeds(u, axis);
        if (declared.Length > 0 && (top > radius + slack || !found.All(value => declared.Any(speed => Math.Abs(speed - value) <= slack))))
            throw Fault($"declares the wave speeds {List(declared)}, which disagree with its Jacobian's {List(found)},");
        if (law.Description.HasMaxSpeed && top < radius - slack)
            throw Fault(Invariant($"declares a largest speed of {top:G5}, which disagrees with its Jacobian's {List(found)},"));
    }

    /// <summary>A state at rest can pass by luck, so each is also tried with every variable disturbed.</summary>
    private static double[][] Nearby(double[] u) =>
        [u, [.. u.Select((value, v) => value + (0.01 * (v + 1) * (value != 0 ? Math.Abs(value) : u.Max(Math.Abs) is > 0 and var size ? size : 1)))]];

    private static bool BreaksMirror(Law law, double[] u, int axis)
    {
        var mirror = law.Mirrors[axis];
        double[] flux = law.Flux(u, axis), image = law.Flux([.. u.Zip(mirror, (value, sign) => value * sign)], axis);
        return flux.Where((f, v) => Math.Abs(image[v] + (mirror[v] * f)) > 1e-9 * flux.Max(Math.Abs)).Any();
    }
}
