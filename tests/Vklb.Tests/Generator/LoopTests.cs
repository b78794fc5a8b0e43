using Vklb.Cli.Laws;
using Vklb.Generators.Algebra;
using Vklb.Generators.Deriving;
using Vklb.Laws;

namespace Vklb.Tests.Generator;

public class LoopTests
{
    private const string Case = "model = 'Law.cs'\n[grid]\nlower = [0]\nupper = [1]\ncells = [8]\n[time]\nend = 1";

    /// <summary>Ways to solve x³ + x = v, whose root at v = 2 is 1 and has the slope 1/4. Most start there.</summary>
    private static readonly string[] Searches =
    [
        "var x = 1.0; while (Math.Abs(G(x)) > 1e-12) x -= G(x) / (3 * x * x + 1); return x;",
        "var x = 1.0; for (var i = 0; i < 50; i++) { if (Math.Abs(G(x)) < 1e-12) return x; "
            + "x -= G(x) / (3 * x * x + 1); } throw new ArithmeticException();",
        "var (x, i) = (1.0, 0); while (true) { if (Math.Abs(G(x)) < Tolerance) return x; "
            + "x -= G(x) / (3 * x * x + 1); if (++i > 50) throw new ArithmeticException(); }",
        "double x = v, old; do { old = x; x -= G(x) / (3 * x * x + 1); } while (Math.Abs(x - old) > 1e-12 * x); "
            + "return x;",
        "var x = v; for (var i = 0; i < 30; i++) x -= G(x) / (3 * x * x + 1); return x;",
        "var x = 1.0; for (;;) { var next = x - G(x) / 10; if (Math.Abs(next - x) < 1e-14) return next; x = next; }",
        "double lo = 0, hi = 3; for (var i = 0; i < 60; i++) { var mid = (lo + hi) / 2; if (G(mid) > 0) hi = mid; "
            + "else lo = mid; } return (lo + hi) / 2;",
        "double lo = 0, hi = 3; while (hi - lo > 1e-14) { var mid = (lo + hi) / 2; "
            + "if (G(lo) * G(mid) <= 0) hi = mid; else lo = mid; } return lo;",
        "double a = 0, b = v; while (Math.Abs(b - a) > 1e-9) (a, b) = (b, b - G(b) * (b - a) / (G(b) - G(a))); "
            + "return b;",
    ];

    [Fact]
    public void ASearchGivesTheRootAndItsSlope()
    {
        static string Source(string search, int i) => Compiled.Scalar("Root(u.V)", $$"""
            [Parameter] public double Tolerance = 1e-12;
            double Root(double v) { double G(double y) => y * y * y + y - v; {{search}} }
            """, $"Law{i}");
        var laws = Compiled.Laws(LanguageTests.Line, [.. Searches.Select(Source)]);
        Assert.All(laws.Select(declared => new Law(declared, 1)), law =>
        {
            Assert.True(law.Description.HasLoops);
            Assert.Equal(1, law.Flux([2], 0)[0], 1e-11);
            Assert.Equal(0.25, law.Jacobian([2], 0)[0, 0], 1e-7);
            Assert.Equal(1 / 1.75, law.Jacobian([0.625], 0)[0, 0], 1e-7);
        });
    }

    [Fact]
    public void LanesThatEndAtDifferentTurnsHaveTheSameBitsAtEveryWidth()
    {
        var source = Compiled.Scalar("Root(u.V)", """
            double Root(double v)
            {
                var x = 1.0;
                for (var step = 1.0; !(Math.Abs(step) < 1e-13); x -= step)
                    step = (Math.Sinh(x) + x - v) / (Math.Cosh(x) + 1);
                return x;
            }
            """);
        var law = new Law(Compiled.Laws(new Generators.Model.Target(Dimensions: 1), source)[0], 1);
        Kernels.KernelTests.AssertSameAtEveryWidth(law, [[0], [2.2], [double.NaN], [-300], [1e-9], [40], [1e300]]);
        Assert.Equal(double.NaN, law.Flux([double.NaN], 0)[0]);
    }

    [Fact]
    public void ASearchWithAFalseDerivativeIsRefusedAtTheStart()
    {
        using var box = new Sandbox();
        box.Write("Law.cs", Compiled.Scalar("Root(u.V)", """
            double Root(double v)
            {
                var x = 0.0;
                for (var step = 1.0; step > 1e-15; step /= 2)
                    x += Math.Pow(x + step, 2) < v ? step : 0;
                return x;
            }
            """));
        box.Run(box.Write("case.toml", Case), Sandbox.Set("initial.v=2")).Failed(2, "one step of Newton's method");
    }

    [Fact]
    public void EveryUseOfAnIteratedQuantityIsOneLoop()
    {
        var path = Path.Combine(Sandbox.Repository, "examples", "relativistic", "RelativisticGas.cs");
        var law = new SpecialisedLaw(LawCompiler.Model(new(path)).Model, 2);
        var pressure = law.Derived.First(each => each.Quantity.Name == "pressure").Values[0];
        Expr[] roots = [.. law.Flux(0), .. law.Flux(1), .. law.Speeds(0)];
        var replaced = roots.Select(Expr.Rewrite(roots, (node, _) => node == pressure ? law.Graph.Input(9) : null));
        Assert.Single(Expr.Reachable(roots), node => node.Op == Op.Loop);
        Assert.DoesNotContain(Expr.Reachable(replaced), node => node.Op == Op.Loop);
    }

    [Theory]
    [InlineData("initial.v=3", 2)]
    [InlineData("initial.v=2", 3)]
    public void ALoopThatNeverEndsStopsTheRunAndIsNamed(string start, int exitCode)
    {
        using var box = new Sandbox();
        box.Write("Law.cs", Compiled.Scalar("Stuck(u.V)", """
            double Stuck(double x) { while (x != 1 && x > 2.5) x += 1; return x; }
            [Source] public State Rise(State u, Vec x, double t) => new(1);
            """));
        box.Run(box.Write("case.toml", Case), Sandbox.Set(start))
            .Failed(exitCode, "the loop 'while (x != 1 && x > 2.5)' does not end in Stuck");
    }
}
