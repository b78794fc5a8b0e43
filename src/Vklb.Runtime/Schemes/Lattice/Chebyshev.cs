namespace Vklb.Schemes.Lattice;

/// <summary>Polynomials that follow a function on [−1, 1], for use on a matrix with its eigenvalues there.</summary>
internal static class Chebyshev
{
    private const int Nodes = 64;

    /// <summary>
    /// The shortest series of an odd function that is within a tolerance, as its odd powers from the highest down.
    /// </summary>
    public static double[] OddSeries(Func<double, double> f, double tolerance)
    {
        var series = Coefficients(f);
        var (degree, dropped) = (Nodes - 1, 0.0);
        while (degree > 1 && (dropped += Math.Abs(series[degree])) <= tolerance)
            degree -= 2;
        return Powers(series, degree);
    }

    /// <summary>
    /// The even powers, from the highest down, of a polynomial that is close to |x| and never below it.
    /// </summary>
    public static double[] AboveAbs(int degree)
    {
        var powers = Powers(Coefficients(Math.Abs), degree);
        var shortfall = 0.0;
        for (var x = 0.0; x <= 1; x += 1.0 / 256)
            shortfall = Math.Max(shortfall, x - powers.Aggregate((sum, term) => (sum * x * x) + term));
        powers[^1] += shortfall;
        return powers;
    }

    private static double[] Coefficients(Func<double, double> f)
    {
        var series = new double[Nodes];
        for (var node = 0; node < Nodes; node++)
        {
            var angle = Math.PI * (node + 0.5) / Nodes;
            var value = f(Math.Cos(angle));
            for (var n = 0; n < Nodes; n++)
                series[n] += (n == 0 ? 1.0 : 2.0) / Nodes * value * Math.Cos(n * angle);
        }

        return series;
    }

    /// <summary>Expands by T(n+1) = 2x T(n) − T(n−1), and keeps the powers with the parity of the degree.</summary>
    private static double[] Powers(double[] series, int degree)
    {
        double[] previous = new double[Nodes + 1];
        double[] current = new double[Nodes + 1];
        double[] powers = new double[(degree / 2) + 1];
        (previous[1], current[0]) = (1, 1);
        for (var n = 0; n <= degree; n++)
        {
            for (var i = 0; i < powers.Length; i++)
                powers[i] += series[n] * current[degree - (2 * i)];
            for (var power = 0; power <= Nodes; power++)
                previous[power] = (power > 0 ? 2 * current[power - 1] : 0) - previous[power];
            (previous, current) = (current, previous);
        }

        return powers;
    }
}
