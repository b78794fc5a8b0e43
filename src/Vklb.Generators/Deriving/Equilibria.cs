using Vklb.Generators.Algebra;
using Vklb.Generators.Model;

namespace Vklb.Generators.Deriving;

/// <summary>
/// The moving equilibria M± = cU + (G ± F)/(2ξ) along each axis. For the weighted one G = q(A/Λ) F, where q is the odd
/// polynomial that the runtime fits to tanh(kx/2). That takes only products A·v, and no eigenvectors.
/// </summary>
internal sealed class Equilibria(SpecialisedLaw law)
{
    /// <summary>With more speeds than this, interpolation takes more products than the series of the limited scheme.</summary>
    private const int MostInterpolatedSpeeds = 4;

    private readonly Expr share = law.Graph.Uniform("k.Share").Named("share");
    private readonly Expr half = law.Graph.Uniform("k.HalfInverseLatticeSpeed").Named("halfInverseXi");
    private readonly Expr scale = law.Graph.Uniform("k.InverseTopSpeed").Named("inverseTop");
    private readonly Expr leading = law.Graph.Uniform("k.Series[0]").Named("leading");
    private readonly Expr coefficient = law.Graph.Leaf(Op.Carried, label: SeriesLoop.Coefficient);

    public Kernel Central() => new(law.Axes.Select(axis => Populations(axis, [.. law.State.Select(u => share * u)]))) { PrefetchedRows = law.State.Length };

    public Kernel Weighted() =>
        new(law.Model.SpeedKind == SpeedKind.Eigenvalues && law.Speeds(0).Length <= MostInterpolatedSpeeds ? ByInterpolation() : ByHorner())
        {
            PrefetchedRows = law.State.Length,
        };

    /// <summary>q(X)F = X(q₁F + X²(q₃F + …)) with X = A/Λ.</summary>
    private IEnumerable<Step> ByHorner()
    {
        foreach (var axis in law.Axes)
        {
            var flux = law.Flux(axis);
            string[] names = [.. flux.Select((_, i) => $"sum{"XYZ"[axis]}{i}")];
            var twice = Derivative.Product(flux, Derivative.Product(flux, Leaves(Op.Carried, names)));
            yield return new SeriesLoop(
                $"Horner's rule in A² along {"xyz"[axis]}.",
                [.. flux.Select((f, i) => (names[i], leading * f, (scale * scale * twice[i]) + (coefficient * f)))]);
            var g = Derivative.Product(flux, Leaves(Op.Final, names));
            yield return Populations(axis, [.. law.State.Select((u, i) => (half * scale * g[i]) + (share * u))]);
        }
    }

    /// <summary>
    /// q(X) equals the Newton interpolant of q at the eigenvalues x₀, x₁, … of X: d₀ + (X − x₀)(d₁ + (X − x₁)(d₂ + …)).
    /// Repeated synthetic division gives the divided differences d without dividing, so speeds may meet.
    /// </summary>
    private IEnumerable<Step> ByInterpolation()
    {
        var zero = law.Graph.Zero;
        var nodes = law.Axes.Select(axis => law.Speeds(axis).Select(speed => scale * speed).ToArray()).ToArray();
        var names = law.Axes.Select(axis => nodes[axis].Select((_, i) => $"difference{"XYZ"[axis]}{i}").ToArray()).ToArray();
        Expr[] Divide(int axis, Expr[] d, Expr term) => [.. d.Select((value, i) => (value * nodes[axis][i]) + (i == 0 ? term : d[i - 1]))];

        yield return new SeriesLoop("Divided differences of the series at the wave speeds.",
        [
            .. law.Axes.SelectMany(axis => Divide(axis, Divide(axis, Leaves(Op.Carried, names[axis]), zero), coefficient)
                .Select((next, i) => (names[axis][i], i == 0 ? leading : zero, next))),
        ]);
        foreach (var axis in law.Axes)
        {
            var (flux, d) = (law.Flux(axis), Divide(axis, Leaves(Op.Final, names[axis]), zero));
            Expr[] g = [.. flux.Select(f => d.Last() * f)];
            for (var j = d.Length - 2; j >= 0; j--)
            {
                var product = Derivative.Product(flux, g);
                g = [.. g.Select((v, i) => (scale * product[i]) + ((d[j] * flux[i]) - (nodes[axis][j] * v)))];
            }

            yield return Populations(axis, [.. law.State.Select((u, i) => (half * g[i]) + (share * u))]);
        }
    }

    private Expr[] Leaves(Op op, string[] names) => [.. names.Select(name => law.Graph.Leaf(op, label: name))];

    private Store Populations(int axis, Expr[] even)
    {
        Expr[] odd = [.. law.Flux(axis).Select(f => half * f)];
        return new(
            $"The populations moving up, then down, along {"xyz"[axis]}.",
            2 * axis * odd.Length,
            [.. even.Zip(odd, (a, b) => a + b), .. even.Zip(odd, (a, b) => a - b)]);
    }
}
