using static Vklb.Tests.Support.Runs;

namespace Vklb.Tests.Accuracy;

/// <summary>The identities that the paper derives.</summary>
public class EquivalenceTests
{
    private const int Cells = 32;
    private const double LatticeSpeed = 8;

    private static readonly Formulas<Euler.State> Formulas = Gas.Formulas(1);

    [Fact]
    public void AtOmegaOneAStepIsAFiniteVolumeStep()
    {
        var law = new Burgers();
        var scheme = new Scheme { Equilibrium = Equilibrium.Weighted, Omega = 1, Cfl = 0.5, LatticeSpeed = 4 };
        using var run = law.Simulate(
            Box(Cells), x => new(0.5 + Math.Sin(2 * Math.PI * x.X)),
            new() { Scheme = scheme, Boundary = Boundary.Periodic });
        var u = run.Cells().Select(cell => cell.Value).ToArray();
        run.Step(1);

        // F± = F/(1 + exp(∓kA/Λ)), with k = Λ = 2.
        static double Part(double value, int sign) => value * value / 2 / (1 + Math.Exp(-sign * value));
        double Face(int i) => (u[(i + Cells) % Cells], u[(i + 1) % Cells]) is var (left, right)
            ? Part(left, 1) + Part(right, -1) - (0.05 * 4 * (right - left))
            : 0;
        Assert.All(
            Enumerable.Range(0, Cells), i => Assert.Equal(u[i] - ((Face(i) - Face(i - 1)) / 4), run[i].Value, 1e-5));
    }

    [Theory]
    [InlineData(0.7)]
    [InlineData(1.4)]
    [InlineData(2)]
    public void AtAnyOmegaAStepIsAMultistepSumOfEquilibria(double omega)
    {
        const int Steps = 6;
        var scheme =
            new Scheme { Equilibrium = Equilibrium.Weighted, Omega = omega, Cfl = 0.4, LatticeSpeed = LatticeSpeed };
        using var run = Gas.Simulate(Box(Cells), Lumpy, new() { Scheme = scheme, Boundary = Boundary.Periodic });
        var equilibria = new List<Euler.State[][]>();
        for (var step = 0; step < Steps; step++, run.Step(1))
            equilibria.Insert(0, [.. run.Cells().Select(u => Formulas.Equilibrium(u, scheme, 0.4 * LatticeSpeed))]);

        // f(i) = ω Σ (1 − ω)^k M(i − (k + 1)m) from k steps before the last, with the whole remainder on the initial
        // one.
        int[] moves = [0, 1, -1];
        double Energy(int i) => moves.Index().Sum(q => equilibria.Index().Sum(k =>
            (k.Index < Steps - 1
                ? omega
                : 1) * Math.Pow(1 - omega, k.Index)
                    * k.Item[(i - ((k.Index + 1) * q.Item) + Cells) % Cells][q.Index].Energy));
        Assert.All(Enumerable.Range(0, Cells), i => Assert.Equal(Energy(i), run[i].Energy, 1e-11));
    }

    [Fact]
    public void UpwindIsStegerAndWarmingsSplitting() => Between(-3, 3).Always(50, u =>
    {
        const double Density = 1.4, Gamma = 1.4;
        var (slow, middle, fast) = (Math.Max(u - 1, 0), Math.Max(u, 0), Math.Max(u + 1, 0));
        var enthalpy = (1 / (Gamma - 1)) + (u * u / 2);
        var split = new Euler.State(
            slow + (2 * (Gamma - 1) * middle) + fast,
            new(((u - 1) * slow) + (2 * (Gamma - 1) * u * middle) + ((u + 1) * fast)),
            ((enthalpy - u) * slow) + ((Gamma - 1) * u * u * middle) + ((enthalpy + u) * fast));
        var up = Formulas.Equilibrium(
            Gas.FromPrimitive(Density, new(u), 1),
            new() { Equilibrium = Equilibrium.Upwind, Cfl = 0.5 }, LatticeSpeed / 2)[1];
        var factor = LatticeSpeed * 2 * Gamma / Density;
        AssertClose([split], [new(factor * up.Density, factor * up.Momentum, factor * up.Energy)], 1e-9);
    });

    [Fact]
    public void WeightedNearsUpwindAsKGrows()
    {
        var u = Gas.FromPrimitive(1.4, new(0.5), 1);
        var upwind = Formulas.Equilibrium(u, new() { Equilibrium = Equilibrium.Upwind }, 1.5)[1];
        double[] gaps = [.. new[] { 1, 2, 5, 10 }.Select(
            k => Distance(
                upwind, Formulas.Equilibrium(u, new() { Equilibrium = Equilibrium.Weighted, C = 0, K = k }, 1.5)[1]))];
        Assert.Equal(gaps.OrderDescending(), gaps);
        Assert.InRange(gaps[^1], 0, 0.05 * gaps[0]);
    }

    [Theory]
    [InlineData(Equilibrium.Centered, 1)]
    [InlineData(Equilibrium.Centered, 1.6)]
    [InlineData(Equilibrium.Upwind, 0.8)]
    [InlineData(Equilibrium.Weighted, 1)]
    [InlineData(Equilibrium.Weighted, 1.5)]
    public void ASineWaveDecaysByTheChapmanEnskogDiffusion(Equilibrium kind, double omega)
    {
        const int Fine = 400;
        var options =
            new SimulationOptions
            {
                Scheme = new() { Equilibrium = kind, Omega = omega, Cfl = 0.5 },
                Boundary = Boundary.Periodic
            };
        using var run = new Advection().Simulate(new(0, 1, Fine), x => new(Math.Sin(2 * Math.PI * x.X)), options);
        run.Step(2000);
        var measured =
            -Math.Log(2 * run.Cells().Average(u => u.Value * u.Value)) / (2 * 4 * Math.PI * Math.PI * run.Time);

        // D = Δt (1/ω − 1/2)(∂(Σv²M)/∂U − A²), with A = 1.
        var xi = kind == Equilibrium.Centered ? 2 * Math.Sqrt(1.5) : 2;
        var second = kind switch
        {
            Equilibrium.Centered => 2 * xi * xi / 3,
            Equilibrium.Upwind =>
            xi,
            _ => (2 * 0.05 * xi * xi) + (xi * Math.Tanh(1))
        };
        Assert.Equal(1, measured / (((1 / omega) - 0.5) * (second - 1) / (Fine * xi)), 0.01);
    }
}
