using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;
using Vklb.Laws;
using ComplexMatrix = MathNet.Numerics.LinearAlgebra.Complex.DenseMatrix;

namespace Vklb.Analysis;

/// <summary>The stream-collide step, linearised about uniform states that share one lattice speed.</summary>
internal sealed class VonNeumann
{
    /// <summary>Growth up to this is rounding: equal eigenvalues on the unit circle are found only to its square root.</summary>
    public const double Neutral = 1 + 1e-6;

    private readonly Law law;
    private readonly PointMath math;
    private readonly double[][] states;
    private readonly double topSpeed;

    public VonNeumann(Law given, double[][] states)
    {
        law = new(given.Declared, given.Dimensions);
        given.Parameters.CopyTo(law.Parameters, 0);
        math = new(law);
        if (states.Length == 0 || states.Any(u => law.Fault(u).Column >= 0))
            throw new ArgumentException("The analysis needs at least one state, and all must be admissible.", nameof(states));
        for (var i = 0; i < law.GridMaxima.Length; i++)
            law.GridMaxima[i] = states.Max(u => math.Survey(u)[i + 1]);

        // The fastest state is the likeliest to be unstable, so it is tried first.
        this.states = [.. states.OrderByDescending(u => math.Survey(u)[0])];
        topSpeed = Math.Max(law.UniformSpeed(), math.Survey(this.states[0])[0]) is > 0 and var top ? top : 1;
    }

    public StabilityReport Report(Scheme scheme)
    {
        var method = Fixed(scheme);
        var slopes = states.Select(u => Slopes(method, u)).ToArray();
        var latticeSpeed = scheme.LatticeSpeed ?? topSpeed * method.SpeedRatio;
        return new()
        {
            Growth = Growth(scheme, Waves(law.Dimensions switch { 1 => 192, 2 => 24, _ => 8 })),
            LargestStableCfl = LargestStableCfl(scheme),
            IsMonotone = slopes.SelectMany(each => each).All(IsNonNegative),
            IsSubcharacteristic = states.Zip(slopes)
                .All(pair => Directions().All(n => IsNonNegative(Diffusion(pair.First, pair.Second, n, latticeSpeed)))),
            LargestC = (1 - method.Cfl) / 2,
        };
    }

    /// <summary>The growth on a coarse set of waves, about the fastest state and the slowest, for a plot.</summary>
    public double RoughGrowth(Scheme scheme) => new[] { states[0], states[^1] }.Distinct()
        .Max(u => Growths(Fixed(scheme), u, Waves(law.Dimensions switch { 1 => 48, 2 => 6, _ => 2 })).Max());

    /// <summary>The growth within a fixed amount of work, for the start of a run: as many states and waves as that allows.</summary>
    public double QuickGrowth(Scheme scheme)
    {
        var order = law.Variables * (scheme.Omega == 1 ? 1 : (2 * law.Dimensions) + 1);
        var budget = Math.Max(2, (int)(4e5 / Math.Pow(order + 6, 3)));
        var waves = Waves(law.Dimensions switch { 1 => 48, 2 => 8, _ => 4 })
            .OrderByDescending(k => k.Count(angle => angle == 0 || angle == k[0]));
        return states.SelectMany(u => Growths(Fixed(scheme), u, waves)).Take(budget).Max();
    }

    private static bool IsNonNegative(Matrix<double> matrix) => Spectrum.Of(matrix.ToArray()).All(value => value.Real >= -1e-6);

    private Method Fixed(Scheme scheme) => new(scheme with { Omega = scheme.Omega ?? 1 }, law);

    private double Growth(Scheme scheme, double[][] waves) => states.Max(u => Growths(Fixed(scheme), u, waves).Max());

    /// <summary>Walks down from 1 to the first stable cfl, and bisects above it.</summary>
    private double LargestStableCfl(Scheme scheme)
    {
        var waves = Waves(law.Dimensions switch { 1 => 96, 2 => 12, _ => 4 });
        bool IsStable(double cfl) => Fixed(scheme with { Cfl = cfl, LatticeSpeed = null }) is var method
            && states.All(u => Growths(method, u, waves).All(growth => growth <= Neutral));

        var stable = Enumerable.Range(0, 20).Select(i => (20 - i) / 20.0).FirstOrDefault(IsStable);
        for (var gap = 0.025; stable is > 0 and < 1 && gap > 5e-4; gap /= 2)
            stable += IsStable(stable + gap) ? gap : 0;
        return stable;
    }

    /// <summary>Wave vectors in steps of 2π/count. Opposite ones grow alike, so x runs over half a turn.</summary>
    private double[][] Waves(int count)
    {
        IEnumerable<double[]> waves = Enumerable.Range(0, (count / 2) + 1).Reverse().Select(i => new[] { 2 * Math.PI * i / count });
        for (var axis = 1; axis < law.Dimensions; axis++)
            waves = waves.SelectMany(k => Enumerable.Range(0, count).Select(i => (double[])[.. k, 2 * Math.PI * i / count]));
        return [.. waves.Where(k => k.Any(angle => angle != 0))];
    }

    private IEnumerable<double[]> Directions() =>
        Waves(4).Select(k => k.Select(angle => Math.Round(Math.IEEERemainder(angle, 2 * Math.PI) / (Math.PI / 2))).ToArray());

    /// <summary>
    /// ∂M/∂U of each moving population, then of the one at rest. Where G = 0 the generated Jacobian gives it exactly.
    /// Otherwise G holds the Jacobian itself, and central differences of the generated equilibria are taken.
    /// </summary>
    private Matrix<double>[] Slopes(Method method, double[] u)
    {
        var (p, k) = (u.Length, method.Constants(law.Parameters, topSpeed));
        Matrix<double> identity = DenseMatrix.CreateIdentity(p);
        double[] Column(int v)
        {
            var step = 1e-6 * Scale(u, v);
            double[] At(double sign) =>
                math.Equilibria([.. u.Select((value, i) => i == v ? value + (sign * step) : value)], method.Equilibrium, k).ToArray();
            return [.. At(1).Zip(At(-1), (above, below) => (above - below) / (2 * step))];
        }

        var columns = method.Equilibrium == Equilibrium.Weighted || (method.Equilibrium == Equilibrium.Upwind && !IsSonic(u))
            ? Enumerable.Range(0, p).Select(Column).ToArray()
            : null;
        Matrix<double>[] moving = [.. Enumerable.Range(0, 2 * law.Dimensions).Select(q => columns is not null
            ? DenseMatrix.Create(p, p, (i, v) => columns[v][(q * p) + i])
            : (k.Share * identity) + (k.HalfInverseLatticeSpeed * Split(method, u, q)))];
        return [.. moving, moving.Aggregate(identity, (rest, slope) => rest - slope)];
    }

    /// <summary>±A, with |A| added for the upwind equilibrium at a sonic state, where sign(A) jumps and has no slope.</summary>
    private Matrix<double> Split(Method method, double[] u, int q)
    {
        Matrix<double> a = DenseMatrix.OfArray(law.Jacobian(u, q / 2));
        if (method.Equilibrium != Equilibrium.Upwind)
            return q % 2 == 0 ? a : -a;
        var sign = new Matrices<Lanes.Lanes1>(u.Length);
        a.ToRowMajorArray().Select(Lanes.Lanes1.Of).ToArray().CopyTo(sign.A, 0);
        sign.Sign(1 / topSpeed);
        return (DenseMatrix.Create(u.Length, u.Length, (i, v) => Lanes.Lanes1.Largest(sign.A[(i * u.Length) + v])) * a)
            + (q % 2 == 0 ? a : -a);
    }

    private bool IsSonic(double[] u) =>
        Enumerable.Range(0, law.Dimensions).Any(axis => Spectrum.Of(law.Jacobian(u, axis)).Any(value => value.Magnitude < 1e-4 * topSpeed));

    /// <summary>A typical size of a variable: its own, or for one near zero, what its flux moves at the top speed.</summary>
    private double Scale(double[] u, int v) =>
        Enumerable.Range(0, law.Dimensions).Max(axis => Math.Abs(law.Flux(u, axis)[v]) / topSpeed) + Math.Abs(u[v]) is > 0 and var own
            ? own
            : u.Max(Math.Abs) is > 0 and var other ? other : 1;

    /// <summary>Σ (v·n)² ∂M/∂U − (A·n)², over ξ².</summary>
    private Matrix<double> Diffusion(double[] u, Matrix<double>[] slopes, double[] n, double latticeSpeed)
    {
        var along = n.Select((weight, axis) => weight / latticeSpeed * (Matrix<double>)DenseMatrix.OfArray(law.Jacobian(u, axis)))
            .Aggregate((a, b) => a + b);
        return n.Select((weight, axis) => weight * weight * (slopes[2 * axis] + slopes[(2 * axis) + 1]))
            .Aggregate((a, b) => a + b) - (along * along);
    }

    /// <summary>The spectral radius of one step for each wave. At ω = 1 a step acts on U alone, which is a far smaller matrix.</summary>
    private IEnumerable<double> Growths(Method method, double[] u, IEnumerable<double[]> waves)
    {
        var (p, omega, scales) = (u.Length, method.Scheme.Omega!.Value, u.Select((_, v) => Scale(u, v)).ToArray());
        var slopes = Slopes(method, u).Select(slope => slope.MapIndexed((i, v, value) => value * scales[v] / scales[i]).ToArray())
            .ToArray();
        foreach (var k in waves)
        {
            Complex[] shifts =
                [.. k.SelectMany(angle => new[] { Complex.FromPolarCoordinates(1, -angle), Complex.FromPolarCoordinates(1, angle) }), 1];
            Complex OnState(int i, int v) => shifts.Select((shift, q) => shift * slopes[q][i, v]).Aggregate(Complex.Add);
            Complex OnPopulations(int i, int j) => shifts[i / p] * ((omega * slopes[i / p][i % p, j % p]) + (i == j ? 1 - omega : 0));

            // The uniform mode, which is not among the waves, is conserved.
            yield return Math.Max(1, Radius(omega == 1
                ? ComplexMatrix.Create(p, p, OnState)
                : ComplexMatrix.Create(p * slopes.Length, p * slopes.Length, OnPopulations)));
        }
    }

    /// <summary>
    /// The spectral radius as the growth of the 2³⁰th power, by squaring. A step has many equal eigenvalues,
    /// on which the complex QR iteration can run for ever.
    /// </summary>
    private static double Radius(Matrix<Complex> step)
    {
        var (logarithm, square) = (0.0, step.Clone());
        for (var power = 1.0; power < 2e9 && step.Enumerate().Max(entry => Math.Abs(entry.Real) + Math.Abs(entry.Imaginary)) is var norm; power *= 2)
        {
            if (norm == 0)
                return 0;
            logarithm += Math.Log(norm) / power;
            step.Multiply(1 / norm, step);
            step.Multiply(step, square);
            (step, square) = (square, step);
        }

        return Math.Exp(logarithm);
    }
}
