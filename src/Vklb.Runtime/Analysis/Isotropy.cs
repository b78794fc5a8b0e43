using Vklb.Laws;
using Vklb.Stepping;

namespace Vklb.Analysis;

/// <summary>
/// A round grid stands for all directions about its axis or centre, so its law must be the same in each.
/// </summary>
internal static class Isotropy
{
    private const double Angle = 0.7, Tolerance = 1e-9;

    public static void Check(Problem problem, double[][] initial, double[][] varied)
    {
        var (law, isSphere) = (problem.Law, problem.Grid.Geometry == Geometry.Spherical);
        var whole = new Law(law.Declared, 3);
        law.Parameters.CopyTo(whole.Parameters, 0);
        double[] InSpace(double[] u) =>
            [.. whole.Conserved.Select(each =>
                Array.FindIndex(law.Conserved, own => own.Name == each.Name) is >= 0 and var v ? u[v] : 0)];

        // Turning x toward z is about the axis. A sphere must also allow turning it toward y.
        foreach (var toward in isSphere ? [2, 1] : (int[])[2])
        {
            if (varied.Select(u => Breach(whole, InSpace(u), toward))
                .FirstOrDefault(term => term is not null) is { } term)
            {
                throw new SetupException("grid.geometry",
                    $"{law.Description.Name} is not the same in every direction, as a round grid "
                    + $"needs: its {term} changes when the state and the normal are turned together from x toward {"xyz"[toward]}");
            }
        }

        if (isSphere && law.Conserved.Where((each, v) => each.Axis > 0 && initial.Any(u => u[v] != 0))
            .FirstOrDefault() is { } sideways)
            throw new SetupException(
                "initial", $"{sideways.Name} must be 0, since in spherical geometry vectors point along the radius");
    }

    /// <summary>The term for which T(RU, Rn) is not R T(U, n), if there is one.</summary>
    private static string? Breach(Law law, double[] u, int toward)
    {
        var potentials = Component.Of(law.Description.Gradients, (_, _) => 3);
        Component[] space =
            [.. Enumerable.Range(0, 3).Select(axis => new Component(new("n", CodeGeneration.Traits.Vector), axis))];
        double[] Turn(double[] values, Component[] components) => [.. values.Select((value, i) =>
            components[i].Axis == 0 ? (Math.Cos(Angle) * value) - (Math.Sin(Angle) * values[i + toward])
            : components[i].Axis == toward ? (Math.Cos(Angle) * value) + (Math.Sin(Angle) * values[i - toward])
            : value)];
        bool Breaks(Func<bool, int, double[]> term) => Enumerable.Range(0, 3).Any(axis =>
        {
            var n = Turn([.. Enumerable.Range(0, 3).Select(i => i == axis ? 1.0 : 0)], space);
            var expected = Turn(term(false, axis), law.Conserved);
            var turned = n.Select((_, d) => term(true, d)).ToArray();
            var size = turned.SelectMany(each => each).Concat(expected).Max(Math.Abs);
            return expected.Where((value, v) =>
                Math.Abs(n.Select((share, d) => share * turned[d][v]).Sum() - value) > Tolerance * size).Any();
        });

        // The gradients are those of a plane wave: an amplitude for each potential, times a direction.
        double[] Seen(double[] values, Component[] components, bool isTurned) =>
            isTurned ? Turn(values, components) : values;
        double[] change = [.. StateSample.Disturbed(u).Zip(u, (a, b) => a - b)];
        double[] amplitudes = [.. potentials.Select((_, i) => 0.3 + (0.1 * i))];
        double[] Term(bool isTurned, int axis, bool isDiffusive)
        {
            var direction = Seen([0.5, -0.2, 0.4], space, isTurned);
            var rest = isDiffusive
                ? Seen(amplitudes, potentials, isTurned)
                    .SelectMany(amplitude => direction.Select(share => amplitude * share))
                : Seen(change, law.Conserved, isTurned);
            double[] input = [.. Seen(u, law.Conserved, isTurned), .. rest], output = new double[u.Length];
            if (isDiffusive)
                law.Kernels.Diffusion(axis, ref input[0], ref output[0], 1, 1, law.Constants);
            else
                law.Kernels.NonConservative(axis, ref input[0], ref output[0], 1, 1, law.Constants);
            return output;
        }

        return Breaks((isTurned, axis) => law.Flux(Seen(u, law.Conserved, isTurned), axis)) ? "flux"
            : Breaks((isTurned, axis) => Term(isTurned, axis, isDiffusive: false)) ? "non-conservative product"
            : Breaks((isTurned, axis) => Term(isTurned, axis, isDiffusive: true)) ? "diffusive flux"
            : null;
    }
}
