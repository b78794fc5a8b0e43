using Vklb.Laws;

namespace Vklb.Tests.Generator;

/// <summary>
/// Corners of C# in which a generator could go silently wrong. Each is a method of x, and its value at x = 3.
/// </summary>
public class SemanticsTests
{
    private const string Types = """
        public class Transport<TLaw>
        {
            protected virtual double Speed => 1;
            protected virtual double Auto { get; } = 1;
            protected virtual double Method() => 1;
            protected double Hidden() => 1;
            protected double Carry(double x) => (Speed + (10 * Auto) + (100 * Method()) + (1000 * Hidden())) * x;
        }
        public interface IMedium { double Speed() => 1; double Depth => 2; }
        public record struct Channel(double Depth) : IMedium { public double Speed() => Math.Sqrt(Depth); }
        public struct Explicit : IMedium { double IMedium.Speed() => 7; public double Speed() => 8; }
        public record Medium(double Scale) { public virtual double Speed() => 1; public double Twice { get;
            } = 2 * Scale; }
        public record Layer(double Depth) : Medium(3 * Depth) { public override double Speed() => Depth +
            base.Speed(); }
        public record struct Band(double Low, double High) {
            public void Deconstruct(out double middle, out double width) => (middle, width) = ((Low +
            High) / 2, High - Low); }
        public struct Counter { public double Count; public double Next() => ++Count; }
        public readonly struct Metres(double value)
        {
            public double this[int i] => i * value;
            public static implicit operator Metres(double feet) => new(feet / 4);
            public static explicit operator double(Metres length) => length[1];
        }
        public class Gas
        {
            private double gamma = 5;
            public Gas(double gamma) : this() => this.gamma += gamma;
            public Gas() => gamma *= 2;
            public double Gamma { get => gamma; init => gamma = Math.Min(value, 2); }
        }
        public enum Phase { Ice, Water = 4 }
        """;

    private const string Members = """
        [Parameter] public double W { get; init; } = 49;
        static readonly double[] Gammas = [1.4, 1.2];
        static readonly double[,] Grid = { { 1, 2 }, { 3, 4 } };
        static readonly Medium[] Media = [new(1), new Layer(2)];
        static readonly double First = 2, Second = 3 * First;
        static ReadOnlySpan<double> Weights => [1, 10];
        protected override double Speed => 3;
        protected override double Auto { get; } = 4;
        protected override double Method() => 5;
        new double Hidden() => 6;
        static double Less(double a, double b) => a - b;
        static double Aliased(in double seen, ref double changed) { changed = 9; return seen; }
        static double Of<T>(T medium) where T : IMedium => medium.Speed();
        static double Total(params double[] terms) => terms.Sum();
        """;

    private static readonly (string Body, double Expected)[] Cases =
    [
        ("return (Speed + base.Speed + base.Auto + base.Method()) * x;", 18),
        ("return Carry(x) + Hidden();", 4635),
        ("IMedium m = new Channel(9); return m.Speed() * m.Depth * x;", 81),
        ("IMedium m = x > 0 ? new Explicit() : new Channel(9); "
            + "return m.Speed() * m.Depth + new Explicit().Speed() + Of(new Explicit());", 29),
        ("Medium m = new Layer(x); return m.Speed() + m.Scale + (m with { Scale = 0 }).Twice;", 31),
        ("var (middle, _) = new Band(1, x); return middle;", 2),
        ("var c = new Counter(); var copy = c; c.Next(); return 10 * c.Next() + copy.Next() + x;", 24),
        ("Metres m = x; return (double)m + m[4];", 3.75),
        ("return new Gas(x).Gamma + new Gas { Gamma = x }.Gamma;", 15),
        ("var seed = 65536; return (seed * seed + 2) % 3 + (int)x * 1431655766;", 4),
        ("return (int)(x * 1e10) - 2147483640 + (int)Math.Sqrt(-x) + (int)-x / 2 + (int)-x % 2;", 5),
        ("var (i, j) = ((int, int))(x / 2, x); foreach (int k in new[] { 0.5, x }) i += k; return i + j + (1 << 3);",
            15),
        ("double a, b; double G() => 2 * a - b / 2; if (W < 0) { (a, b) = (2, 1); return G(); } b = 2; a = 1; "
            + "return G() * x;", 3),
        ("var y = x; double G() => y *= 2; return y + G() + y;", 15),
        ("return Less(b: x++, a: x) + Aliased(in x, ref x) + Total(x, 1);", 20),
        ("var i = 0; double[] a = [1, 2], b = a; a[i++] += x; (i, a[i]) = (0, 7); return b[0] + b[1] + i;", 11),
        ("var n = 0; var any = x > 5 && ++n > 0 || x > 0 | ++n > 0; return any ? n : -1;", 1),
        ("var nan = Math.Sqrt(-x); return (new Vec(nan) == new Vec(nan) ? 1 : 0) + (nan is double.NaN ? 2 : 0) + "
            + "(nan < 0 || nan >= 0 ? 4 : 0);", 3),
        ("return Math.Floor(49 / W) + Math.Floor(x * 49 / W) + 98 / W + (int)Math.Log10(1000 * x / 3);", 9),
        ("var third = 1 / x; return Math.Sign(third * x - 1) + Math.Sqrt(third * x - 1) + x;", 3),
        ("return Math.CopySign(1, -x * 0) + Math.Atan2(0 * -x, -1) / Math.PI;", -2),
        ("var tiny = x * 1e-320; return tiny / (tiny + tiny) + tiny * 2 / (tiny + tiny);", 1.5),
        ("return Gammas[(int)x % 2] + Grid[1, x > 0 ? 0 : 1] + Media[1].Speed() + Second + Weights[^1];", 23.2),
        ("Span<double> s = stackalloc double[2]; s[1] = x; List<double> l = [.. s, 5]; "
            + "return l[1] + l.Count + l.Max();", 11),
        ("double[] a = [x, 1], b = (double[])a.Clone(); Array.Fill(a, 5); Array.Copy(a, b, 1); return b.Average();", 3),
        ("var a = new double[3]; new[] { x, 1 }.CopyTo(a, 1); return a[1] * new double[2, 5].GetLength(1);", 15),
        ("return Enumerable.Range(1, 3).Sum(i => i * x) + Gammas.Zip(Gammas, (a, b) => a - b).Sum();", 18),
        ("return (x > 0 ? Phase.Water : Phase.Ice) switch { Phase.Ice => 1, var other => (int)other * x };", 12),
        ("return (x, x > 0) switch { ( < 0, _) => 1, (_, true) => 2, _ => throw new InvalidOperationException() };", 2),
        ("var sum = 0.0; for (var i = 1; i <= 1000; i++) sum += x * i; return sum;", 1501500),
        ("double[] knots = [0, 2, 4, 8]; var i = 0; while (x > knots[i + 1]) i++; return knots[i];", 2),
        ("var k = 0; for (var y = x; y > 0.5; y /= 2) k = k == 0 ? (int)(1e10 * y) : k + 1; return k;", -2147483647),
        ("var turns = 0; for (var n = (int)x; n != 1; n = n % 2 == 0 ? n / 2 : 3 * n + 1) turns++; return turns;", 7),
    ];

    [Fact]
    public void KernelsGiveWhatCSharpGives()
    {
        // One law holds them all, each as a derived quantity.
        var derived =
            Cases.Select((each, i) => $"[Derived] public double Case{i}(State u) {{ var x = u.V; {each.Body} }}");
        var source = Compiled.Scalar("u.V", Members + string.Join('\n', derived))
            .Replace("class Law", "class Law : Transport<Law>");
        var law = new Law(Compiled.Laws(LanguageTests.Line, source, Types)[0], 1);
        var (generated, own) = (new double[1 + Cases.Length], law.Declared.Methods([]));
        law.Expand([3], generated);
        Assert.All(Cases.Index(), each =>
        {
            Assert.Equal(each.Item.Expected, own[each.Index].Call([3])[0], 1e-12);
            Assert.Equal(each.Item.Expected, generated[1 + each.Index], 1e-12);
        });
    }

    [Fact]
    public void ASubnormalHeightHasAVelocityAndAFiniteJacobian()
    {
        var (water, u) = (Runs.Water.Formulas(2), new ShallowWater.State(1e-320, new(2e-320, 0)));
        Assert.Equal(4e-320, water.Flux(u, 0).Discharge.X);
        Assert.All(water.Jacobian(u, 0).Cast<double>(), entry => Assert.True(double.IsFinite(entry)));
    }
}
