namespace Vklb.Tests.Generator;

/// <summary>
/// Writes a law of two variables at random from the language's grammar. Its loops end, and its numbers stay moderate.
/// </summary>
internal sealed class RandomLaw(int seed)
{
    /// <summary>What every such law may use.</summary>
    public const string Library = """
        public record struct Pair(double P, double Q)
        {
            public readonly double Sum => P + Q;
            public void Turn(double by) => (P, Q) = (Q, P * Math.Cos(by));
            public static Pair operator +(Pair x, double y) => new(x.P + y, x.Q);
        }
        public interface IMedium { double Speed(double x) => x; }
        public record Plain(double K) : IMedium { public virtual double Scale => K;
            public double Speed(double x) => Scale * Math.Sin(x); }
        public record Steep(double L) : Plain(L / 3) { public override double Scale => base.Scale + L; }
        public struct Still : IMedium;
        public class Tally(double start) { public double Total { get; set; } = start;
            public double Add(double x) => Total += Math.Tanh(x); }
        public static class Help
        {
            public static readonly double[] Table = [0.25, -1.5, 2, 49];
            public static void Swap(ref double x, ref double y) { var old = x; x = y; y = old; }
            public static bool Split(double x, out double rest) { rest = x - Math.Floor(x); return rest < 0.5; }
            public static double Twice(Func<double, double> f, double x) => f(f(x));
            public static double Clip(double[] list, double top) { foreach (var x in list) if (x > top) return top;
                list[0] = top; return list[1]; }
            public static double Root(double y) { var x = y;
                for (;;) { var step = (x * x * x + x - y) / (3 * x * x + 1); x -= step;
                if (Math.Abs(step) < 1e-12) return x; } }
        }
        """;

    private static readonly string[] Reals =
    [
        "(# + #)", "(# - #)", "(# * #)", "(# * # + #)", "(# / (0.5 + Math.Abs(#)))", "(# / W)", "(-#)", "(? ? # : #)",
        "Math.Max(#, #)", "Math.Min(#, #)",
        "Math.Sin(#)", "Math.Cos(#)", "Math.Tanh(#)", "Math.Atan(#)", "Math.Exp(Math.Cos(#))",
        "Math.Log(2 + Math.Abs(#))", "Math.Asinh(#)",
        "Math.Sqrt(1 + Math.Pow(#, 2))", "Math.Pow(1.5 + Math.Sin(#), Math.Cos(#))", "Math.Atan2(#, 2 + Math.Sin(#))",
        "Math.Floor(# * 49 / W)",
        "Math.Round(# * 3)", "(# % 0.75)", "Math.CopySign(#, #)", "Math.Clamp(#, -1, 2)", "(double)(@ % 7)", "list[^2]",
        "list[$]", "alias[$]",
        "Help.Table[$]", "pair.Sum", "(pair + #).P", "(pair with { Q = # }).Sum", "Vec.Dot(v, n)",
        "Vec.Cross(v, new(#, 1, 0)).Z", "medium.Speed(#)",
        "tally.Add(#)", "Local(#)", "Help.Twice(~ => Math.Sin(~ + p), #)", "Help.Clip(list, #)",
        "Help.Root(Math.Sin(#))", "list.Sum()",
        "(# switch { < -0.5 => #, >= 0 and < 1 when ? => #, _ => # })", "($ switch { 0 => #, 1 or 3 => #, _ => # })",
        "(q = Math.Sin(#))",
    ];

    private static readonly string[] Truths =
    [
        "(# < #)", "(# >= #)", "(# == #)", "(# * # - # > 0)", "(a * 49 / W == a)", "(? && ?)", "(? || ?)", "(? ^ ?)",
        "(!?)", "(@ < @)", "(@ != @)",
        "(# is > 0 and < 1)", "(pair is { P: > 0 } or (_, < -1))", "(pair == new Pair(a, #))", "Help.Split(#, out p)",
    ];

    private static readonly string[] Wholes =
        ["(@ + @)", "(@ - @)", "(@ * @)", "(@ / 2)", "(@ % 3)", "(-@)", "(int)(3 * #)", "(int)(1e9 * #)", "(? ? @ : @)",
            "(k * 65537 + 40503)", "(k++)"];

    private static readonly string[] Actions =
    [
        "p = Math.Sin(#);", "q += Math.Tanh(#);", "q *= Math.Cos(#);", "k = @;", "k += @;", "flag = ?;",
        "list[$] = Math.Sin(#);", "alias[$] -= Math.Cos(#);",
        "(p, q) = (q, Math.Sin(#));", "(p, list[0]) = pair;", "pair.Q = Math.Atan(#);", "pair.Turn(#);",
        "v = v with { X = Math.Sin(#) } / 2;",
        "Help.Swap(ref p, ref list[$]);", "tally.Total /= 2;", "if (?) return new(#, #);",
    ];

    private static readonly string[] Branches =
    [
        "if (?) { & }", "if (?) { & } else { & }",
        "switch (@ % 3) { case 0: case -1: & break; default: & break; case 1 when ?: & break; }",
        "switch (#) { case < 0: & if (?) break; & break; case > 1: & break; }",
    ];

    private static readonly string[] Loops =
    [
        "for (var ~ = 0; ~ < 3; ~++) { list[~] += Math.Sin(#); & }", "for (var ~ = 0; ~ < 2; ~++) { & }",
        "for (var ~ = 0; ~ < 12; ~ += 2) { & }",
        "for (var ~ = (int)(3 * Math.Sin(#)); ~ < 3; ~++) { & p += ~; }",
        "foreach (var ~ in alias) { & q = Math.Sin(q + ~); }",
        "{ var ~ = 3 + 2 * Math.Sin(#); while (~ > 1) { ~ *= 0.6; & } q += ~; }",
        "{ var ~ = 0; do { & } while (++~ < 4 && ?); }",
    ];

    private readonly Random random = new(seed);
    private int names;
    private int loops;

    public string Write(string name) => $$"""
        [ConservationLaw] public partial class {{name}}
        {
            [Parameter] public double W { get; init; } = 49;
            [Conserved] public record struct State(double A, double B);
            [Flux] public State Flux(State u, Vec n)
            {
                var (a, b) = u;
                var (p, q, k, flag) = (a, 0.5, 1, b > 0);
                var (v, pair, tally) = (new Vec(b, a, 1), new Pair(a, b), new Tally(b));
                double[] list = [a, b, 1], alias = {{Pick("list", "[b, 2, a]", "a > b ? list : [b, 2, a]")}};
                IMedium medium = {{Pick("new Plain(a)", "new Steep(b)", "a > 0 ? new Steep(a) : new Still()")}};
                double Local(double x) => p = Math.Cos(x * q);
                {{Block(2)}}
                return new({{Real(2)}} + Local(p), {{Real(2)}} + list[1] + tally.Total + k % 5);
            }
        }
        """;

    private string Pick(params string[] choices) => choices[random.Next(choices.Length)];

    private string Real(int depth) => depth <= 0 || random.Next(4) == 0
        ? Pick("a", "b", "a", "b", "p", "q", "p", "q", "0.1", "2.0", "(-1.25)", "0.0", "1.0", "n.X", "n.Y",
            "v.X", "pair.P")
        : Fill(Pick(Reals), depth - 1);

    private string Truth(int depth) => depth < 0 ? Pick("flag", "(a < q)", "(p > 0)") : Fill(Pick(Truths), depth - 1);

    private string Whole(int depth) =>
        depth < 0 || random.Next(3) == 0 ? Pick("k", "k", "2", "(-3)") : Fill(Pick(Wholes), depth - 1);

    private string Block(int depth) =>
        string.Join("\n", Enumerable.Range(0, random.Next(1, depth + 2)).Select(_ => Statement(depth)));

    private string Statement(int depth)
    {
        var kind = random.Next(10);
        if (kind < 2 && loops > 0)
            return Fill(Pick("if (?) break;", "if (?) continue;"), 1);
        if (kind < 5 || depth == 0)
            return Fill(Pick(Actions), 1);
        if (kind < 7)
            return Fill(Pick(Branches), 1, depth - 1);
        loops++;
        var loop = Fill(Pick(Loops), 1, depth - 1);
        loops--;
        return loop;
    }

    /// <summary>
    /// In a form, # is a double, ? a condition, @ an int, $ an index, &amp; some statements and ~ a new name.
    /// </summary>
    private string Fill(string form, int depth, int blocks = 0)
    {
        var name = $"x{names++}";
        return string.Concat(form.Select((letter, i) => letter switch
        {
            '#' => Real(depth),
            '?' when !(form[i - 1] == ' ' && form[i + 1] == ' ' && form[i - 2] == '?') => Truth(depth),
            '@' => Whole(depth),
            '$' => Pick("0", "1", "2", "(k % 3 + 3) % 3", "(flag ? 0 : 2)") is var index && form[i - 1] == '('
                ? $"({index})"
                : index,
            '&' when form[i - 1] == ' ' && form[i + 1] == ' ' => Block(blocks),
            '~' => name,
            _ => $"{letter}",
        }));
    }
}
