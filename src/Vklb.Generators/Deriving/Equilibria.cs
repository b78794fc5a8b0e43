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

    /// <summary>How the generated code says the distance to the next cell along each axis.</summary>
    private static readonly string[] Steps = ["1", "row", "plane"];

    private readonly Expr share = law.Graph.Uniform("k.Share").Named("share");
    private readonly Expr half = law.Graph.Uniform("k.HalfInverseLatticeSpeed").Named("halfInverseXi");
    private readonly Expr scale = law.Graph.Uniform("k.InverseTopSpeed").Named("inverseTop");
    private readonly Expr leading = law.Graph.Uniform("k.Series[0]").Named("leading");
    private readonly Expr coefficient = law.Graph.Leaf(Op.Carried, label: SeriesLoop.Coefficient);

    public Kernel Central() =>
        new(law.Axes.Select(axis => Populations(axis, [.. law.State.Select(u => share * u)]))) { PrefetchedRows = law.State.Length };

    /// <summary>
    /// A whole step at ω = 1 with G = 0. The cell's own flux cancels, which leaves U + Σ c(U₊ − 2U + U₋) − (F₊ − F₋)/(2ξ).
    /// Working out each flux twice costs less than passing the populations through memory.
    /// </summary>
    public Kernel CentralStep()
    {
        Expr[] Neighbour(int axis, char way) =>
            [.. law.Names.Select((name, row) => law.Graph.Leaf(Op.Input, row, $" {way} {Steps[axis]}").Named($"{name}_{(way == '+' ? "above" : "below")}_{"xyz"[axis]}"))];
        var changes = law.Axes.Select(axis =>
        {
            Expr[] above = Neighbour(axis, '+'), below = Neighbour(axis, '-'), leaving = law.Flux(axis, above),
                entering = law.Flux(axis, below);
            return law.State.Select(
                (u, i) => (share * (above[i] - u + (below[i] - u))) - (half * law.Graph.Make(Op.Difference, leaving[i], entering[i])));
        });
        return new("The new U.", changes.Aggregate((a, b) => a.Zip(b, (x, y) => x + y)).Zip(law.State, (change, u) => u + change))
        {
            PrefetchedRows = law.State.Length,
            WritesState = true,
        };
    }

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
            var twice = Times(axis, Times(axis, Leaves(Op.Carried, names)));
            yield return new SeriesLoop(
                $"Horner's rule in A² along {"xyz"[axis]}.",
                [.. flux.Select((f, i) => (names[i], leading * f, (scale * scale * twice[i]) + (coefficient * f)))]);
            var g = Times(axis, Leaves(Op.Final, names));
            yield return Populations(axis, [.. law.State.Select((u, i) => (half * scale * g[i]) + (share * u))]);
        }
    }

    /// <summary>
    /// q(X) equals the interpolant of q at the eigenvalues x₀, x₁, … of X. Repeated synthetic division gives its divided
    /// differences without dividing, so speeds may meet. In powers of X, its products need not wait for them.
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
            var powers = Divide(axis, Leaves(Op.Final, names[axis]), zero);
            for (var j = powers.Length - 2; j >= 0; j--)
            {
                for (var i = j; i < powers.Length - 1; i++)
                    powers[i] -= nodes[axis][j] * powers[i + 1];
            }

            var (even, product, factor) = (law.State.Select(u => share * u).ToArray(), law.Flux(axis), half);
            foreach (var power in powers)
            {
                even = [.. even.Zip(product, (sum, term) => sum + (factor * power * term))];
                (product, factor) = (Times(axis, product), factor * scale);
            }

            yield return Populations(axis, even);
        }
    }

    /// <summary>
    /// A·v, from the Jacobian's entries if it is sparse enough. Those are worked out once for all products, which then
    /// are short independent sums and not the long chain of the flux's own derivative.
    /// </summary>
    private Expr[] Times(int axis, Expr[] v)
    {
        var (flux, p) = (law.Flux(axis), v.Length);
        var jacobian = Derivative.Jacobian(flux);
        var chain = Expr.Reachable(Derivative.Product(flux, Leaves(Op.Carried, [.. law.Names])))
            .Count(node => node.Rate == Rate.PerTerm && node.Op is Op.Multiply or Op.Divide);
        return jacobian.Count(entry => !entry.Is(0)) > chain
            ? Derivative.Product(flux, v)
            : [.. flux.Select(
                (_, row) => v.Select((value, column) => jacobian[(row * p) + column] * value).Aggregate((sum, term) => sum + term))];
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
