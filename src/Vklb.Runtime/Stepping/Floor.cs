using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>Raises the quantities that a state has lost to a floor, knowing only what the law declares.</summary>
internal static class Floor
{
    private const int MostIterations = 20;

    /// <summary>Returns whether the state is admissible afterwards.</summary>
    public static bool Raise(Law law, Span<double> u, double floor)
    {
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var (column, value) = law.Fault(u);
            if (column < 0 || !double.IsFinite(value))
                return column < 0;
            if (column < u.Length)
                u[column] = floor;
            else if (!RaiseDerived(law, u, column, floor - value))
                return false;
        }

        return false;
    }

    /// <summary>
    /// A Newton step along one conserved scalar that the quantity depends on. One with no mark of its own is tried
    /// first: for a pressure that is the energy, and not the density.
    /// </summary>
    private static bool RaiseDerived(Law law, Span<double> u, int column, double shortfall)
    {
        Span<double> before = stackalloc double[law.Columns.Length], after = stackalloc double[law.Columns.Length];
        law.Expand(u, before);
        for (var attempt = 0; attempt < 2 * u.Length; attempt++)
        {
            var v = attempt % u.Length;
            if (law.Conserved[v].Axis >= 0 || law.Conserved[v].IsBounded != attempt >= u.Length)
                continue;
            var nudge = 1e-4 * Math.Max(Math.Abs(u[v]), shortfall);
            u[v] += nudge;
            law.Expand(u, after);
            var slope = (after[column] - before[column]) / nudge;
            u[v] = before[v];
            if (slope != 0 && double.IsFinite(slope))
            {
                u[v] += Math.CopySign(Math.Max(Math.Abs(shortfall / slope), 1e-14 * Math.Abs(u[v])), slope);
                return true;
            }
        }

        return false;
    }
}
