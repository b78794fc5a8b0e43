using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace Vklb.Analysis;

internal static class Spectrum
{
    /// <summary>The eigenvalues of a matrix with finite entries.</summary>
    public static Complex[] Of(double[,] a)
    {
        if (a.Length == 1)
            return [a[0, 0]];

        // The QR iteration judges what is negligible against the diagonal, and stalls where that is zero. A shift fills
        // it.
        var balanced = DenseMatrix.OfArray(Balance(a));
        var size = balanced.InfinityNorm() is > 0 and var norm ? norm : 1;
        var shifted = (balanced / size) + (2 * DenseMatrix.CreateIdentity(balanced.RowCount));
        return [.. shifted.Evd(Symmetricity.Asymmetric).EigenValues.Select(value => (value - 2) * size)];
    }

    /// <summary>
    /// Rescales the variables by powers of two until rows and columns are alike in size. The eigenvalues stay, and
    /// their accuracy no longer depends on the user's units.
    /// </summary>
    private static double[,] Balance(double[,] given)
    {
        var (a, size) = ((double[,])given.Clone(), given.GetLength(0));
        for (var turn = 0; turn < 8 * size; turn++)
        {
            var (i, row, column) = (turn % size, 0.0, 0.0);
            for (var j = 0; j < size; j++)
                (row, column) = j == i ? (row, column) : (row + Math.Abs(a[i, j]), column + Math.Abs(a[j, i]));

            // A variable that only gives or only takes has its diagonal entry as an eigenvalue, and can be cut loose.
            var factor = row > 0 && column > 0 ? Math.ScaleB(1, (Math.ILogB(row) - Math.ILogB(column)) / 2) : 0;
            for (var j = 0; j < size; j++)
                (a[i, j], a[j, i]) = j == i
                    ? (a[i, i], a[i, i])
                    : (factor > 0 ? a[i, j] / factor : 0, a[j, i] * factor);
        }

        return a;
    }
}
