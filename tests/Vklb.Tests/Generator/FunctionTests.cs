using System.Runtime.Intrinsics;
using Vklb.CodeGeneration;

namespace Vklb.Tests.Generator;

public class FunctionTests
{
    private static readonly double[] Special =
    [
        0, -0.0, 1, -1, 2, -2, 0.5, 3, double.Epsilon, 1e-310, double.MaxValue, double.PositiveInfinity,
        double.NegativeInfinity, double.NaN,
        709.7, 710, -745, -740, 1e22, Math.PI, Math.PI / 2, 1 + 1e-15, 1 - 1e-15,
    ];

    public static TheoryData<string> Names =>
        [.. "Exp Log Pow Cbrt Sin Cos Tan Asin Acos Atan Atan2 Sinh Cosh Tanh Asinh Acosh Atanh".Split(' ')];

    [Theory]
    [MemberData(nameof(Names))]
    public void AFunctionIsAccurateAndHasTheSameBitsAtEveryWidth(string name)
    {
        var random = new Random(2026);
        double Any() => random.Next(8) switch
        {
            0 => Special[random.Next(Special.Length)],
            1 => ((2 * random.Next(2)) - 1) * Math.Pow(10, 600 * (random.NextDouble() - 0.5)),
            2 or 3 => 1500 * (random.NextDouble() - 0.5),
            _ => 6 * (random.NextDouble() - 0.4),
        };

        var generic = typeof(Lanewise).GetMethod(name);
        var arity = generic.GetParameters().Length;
        var exact = typeof(Math).GetMethod(name, [.. Enumerable.Repeat(typeof(double), arity)]);
        Func<T, T, T> At<T>() => generic.MakeGenericMethod(typeof(T)) is var method && arity == 2
            ? method.CreateDelegate<Func<T, T, T>>()
            : method.CreateDelegate<Func<T, T>>() is var single ? (x, _) => single(x) : null;
        var (one, two, four, eight) =
            (At<double>(), At<Vector128<double>>(), At<Vector256<double>>(), At<Vector512<double>>());
        for (var trial = 0; trial < 2000; trial++)
        {
            var (x, y) = (Vector512.Create<double>([.. Special.Take(8).Select(_ => Any())]),
                Vector512.Create<double>([.. Special.Take(8).Select(_ => Any())]));
            var wide = eight(x, y);
            Assert.Equal(wide.GetUpper(), four(x.GetUpper(), y.GetUpper()));
            Assert.Equal(wide.GetLower().GetLower(), two(x.GetLower().GetLower(), y.GetLower().GetLower()));
            for (var lane = 0; lane < 8; lane++)
            {
                var expected = (double)exact.Invoke(null, [.. new object[] { x[lane], y[lane] }.Take(arity)]);
                Assert.Equal(wide[lane], one(x[lane], y[lane]));

                // The error of a power grows slowly with its exponent.
                var places = 4 + (name == "Pow" ? Math.Min(Math.Abs(y[lane]), 1e4) / 50 : 0);
                Assert.True(expected.Equals(wide[lane]) || Math.Abs(
                    expected - wide[lane]) <= places * (Math.BitIncrement(Math.Abs(expected)) - Math.Abs(expected)),
                    $"{name}({x[lane]}, {y[lane]}) is {wide[lane]}, not {expected}");
            }
        }
    }
}
