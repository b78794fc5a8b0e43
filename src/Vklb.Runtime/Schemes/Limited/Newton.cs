using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Lanes;
using static Vklb.CodeGeneration.Contract;

namespace Vklb.Schemes.Limited;

/// <summary>Newton's method on U − weight·S(U) = known, in the variables that have a source. Each lane stops by itself.</summary>
internal sealed unsafe class Newton<T>(int[] driven, Arena arena)
    where T : unmanaged, ILanes<T>
{
    /// <summary>What has decayed below this is zero: its sign would soon be rounding.</summary>
    private const double Underflow = 1e-280;

    /// <summary>I − weight·∂S/∂U, each row followed by its residual.</summary>
    private readonly T* matrix = (T*)arena.Allocate(driven.Length * (driven.Length + 1) * T.Count);

    /// <summary>Takes one step in each lane that needs one, or makes it NaN if it is too late. Returns where there were such lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public (int From, int To) Step(double* u, double* known, double* weights, double* rates, int from, int to, double tolerance, bool givesUp)
    {
        var (first, end, m) = (to, from, driven.Length);
        for (var i = from; i < to; i += T.Count)
        {
            var unsolved = Linearise(u + i, known + i, T.Load(weights + i), rates + i, tolerance);
            if (T.Largest(unsolved) == 0)
                continue;
            (first, end) = (Math.Min(first, i), i + T.Count);
            Eliminate();
            for (var v = 0; v < m; v++)
            {
                var at = u + (driven[v] * Pitch) + i;
                var next = givesUp ? T.Of(double.NaN) : T.Load(at) + matrix[(v * (m + 1)) + m];
                T.Store(T.IfLess(T.Of(0), unsolved, T.IfLess(T.Abs(next), T.Of(Underflow), T.Of(0), next), T.Load(at)), at);
            }
        }

        return givesUp ? (0, 0) : (first, end);
    }

    /// <summary>Fills the matrix, and returns 1 in each finite lane whose residual is above the rounding of its terms.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private T Linearise(double* u, double* known, T weight, double* rates, double tolerance)
    {
        var m = driven.Length;
        T zero = T.Of(0), one = T.Of(1), unsolved = zero, total = zero, growth = zero;
        for (var v = 0; v < m; v++)
        {
            T value = T.Load(u + (driven[v] * Pitch)), target = T.Load(known + (driven[v] * Pitch)), gain = weight * T.Load(rates + (v * Pitch));
            var size = T.Abs(value) + T.Abs(target) + T.Abs(gain);
            var row = matrix + (v * (m + 1));
            for (var by = 0; by < m; by++)
            {
                var slope = weight * T.Load(rates + ((m + (v * m) + by) * Pitch));
                size = T.MultiplyAdd(T.Abs(slope), T.Abs(T.Load(u + (driven[by] * Pitch))) + T.Of(1e13 * Underflow), size);
                row[by] = -slope;
            }

            growth -= row[v];
            row[v] += one;
            row[m] = target + gain - value;
            unsolved = T.IfLess(T.Abs(row[m]), T.MultiplyAdd(T.Of(tolerance), size, T.Of(Underflow)), unsolved, one);
            total += T.Abs(value);
        }

        // Where the source feeds itself faster than the step, as at an ignition, Newton's step points the wrong way. A plain one does not.
        for (var at = 0; at < m * (m + 1); at += m + 2)
            matrix[at] = T.IfLess(T.Of(0.9), growth, T.Max(matrix[at], one), matrix[at]);
        return T.IfLess(total, T.Of(double.PositiveInfinity), unsolved, zero);
    }

    /// <summary>Gauss–Jordan elimination, in which each lane chooses its own pivots. The solution replaces the residuals.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate()
    {
        var m = driven.Length;
        for (var column = 0; column < m; column++)
        {
            var pivot = matrix + (column * (m + 1));
            for (var row = pivot + m + 1; row < matrix + (m * (m + 1)); row += m + 1)
            {
                T held = T.Abs(pivot[column]), offered = T.Abs(row[column]);
                for (var j = column; j <= m; j++)
                    (pivot[j], row[j]) = (T.IfLess(held, offered, row[j], pivot[j]), T.IfLess(held, offered, pivot[j], row[j]));
            }

            var inverse = T.Of(1) / pivot[column];
            for (var j = column + 1; j <= m; j++)
                pivot[j] *= inverse;
            for (var row = matrix; row < matrix + (m * (m + 1)); row += m + 1)
            {
                for (var j = column + 1; j <= m && row != pivot; j++)
                    row[j] = T.MultiplyAdd(-row[column], pivot[j], row[j]);
            }
        }
    }
}
