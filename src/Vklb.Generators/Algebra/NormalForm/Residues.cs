using System.Numerics;

namespace Vklb.Generators.Algebra.NormalForm;

/// <summary>
/// The value of each expression modulo a large prime, at a pseudo-random point. Two rational functions with one residue
/// are the same function, but for a chance near 10⁻¹⁶. Whatever is not arithmetic counts as a variable of its own.
/// </summary>
internal sealed class Residues
{
    private const long Prime = (1L << 61) - 1;

    /// <summary>
    /// A constant within rounding of a fraction with a denominator up to this is that fraction, so 3·(1/3) is 1.
    /// </summary>
    private const double LargestDenominator = 1e5;

    private readonly Dictionary<Expr, long> known = [];

    public static long Negate(long a) => (Prime - a) % Prime;

    public long Of(Expr x)
    {
        if (!known.TryGetValue(x, out var residue))
            known[x] = residue = Work(x);
        return residue;
    }

    private static long Times(long a, long b) => (long)((BigInteger)a * b % Prime);

    private static long Over(long a, long b) => Times(a, (long)BigInteger.ModPow(b, Prime - 2, Prime));

    private static long Scramble(long seed)
    {
        var bits = unchecked((ulong)seed + 0x9E3779B97F4A7C15);
        bits = unchecked((bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9);
        bits = unchecked((bits ^ (bits >> 27)) * 0x94D049BB133111EB);
        return (long)((bits ^ (bits >> 31)) % Prime);
    }

    private static long OfConstant(double value)
    {
        var bits = BitConverter.DoubleToInt64Bits(Math.Abs(value));
        var exponent = (int)(bits >> 52);
        if (exponent is 0 or 2047)
            return value == 0 ? 0 : Scramble(BitConverter.DoubleToInt64Bits(value));

        // 2⁶¹ is 1 modulo the prime.
        var scale = 1L << ((((exponent - 1023) % 61) + 61) % 61);
        var size = Times(scale, OfMantissa(BitConverter.Int64BitsToDouble((bits & ((1L << 52) - 1)) | (1023L << 52))));
        return value < 0 ? Negate(size) : size;
    }

    /// <summary>Follows the convergents of the continued fraction.</summary>
    private static long OfMantissa(double mantissa)
    {
        (double Top, double Bottom) last = (1, 0), now = (1, 1);
        for (var rest = mantissa - 1; now.Bottom <= LargestDenominator; rest -= Math.Floor(rest))
        {
            if (Math.Abs((now.Top / now.Bottom) - mantissa) <= 1e-15)
                return Over((long)now.Top, (long)now.Bottom);
            rest = 1 / rest;
            (last, now) =
                (now, ((Math.Floor(rest) * now.Top) + last.Top, (Math.Floor(rest) * now.Bottom) + last.Bottom));
        }

        return Scramble(BitConverter.DoubleToInt64Bits(mantissa));
    }

    private long Work(Expr x) => x.Op switch
    {
        Op.Constant => OfConstant(x.Value),
        Op.Add => (Of(x[0]) + Of(x[1])) % Prime,
        Op.Subtract => (Of(x[0]) + Negate(Of(x[1]))) % Prime,
        Op.Negate => Negate(Of(x[0])),
        Op.Multiply => Times(Of(x[0]), Of(x[1])),
        Op.Divide when Of(x[1]) != 0 => Over(Of(x[0]), Of(x[1])),
        _ => Scramble(x.Id),
    };
}
