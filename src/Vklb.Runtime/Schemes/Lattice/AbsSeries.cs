using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Lanes;

namespace Vklb.Schemes.Lattice;

/// <summary>
/// |A|d for a batch of cells, as a polynomial in A over each cell's own speed. It errs upwards, because too little
/// would difference an incoming wave downwind. Each product waits for the last, so four vectors of cells go through
/// them side by side.
/// </summary>
internal sealed unsafe class AbsSeries<T>(int size, Arena arena)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The cells in a batch, and the distance between its rows.</summary>
    public const int Batch = 4 * Block.WidestVector;

    private static readonly double[] Powers = Chebyshev.AboveAbs(8);

    private readonly double* signed = arena.Allocate(size * Batch);
    private readonly double* product = arena.Allocate(size * Batch);
    private readonly double* sum = arena.Allocate(size * Batch);

    /// <summary>The matrices, row by row.</summary>
    public double* A { get; } = arena.Allocate(size * size * Batch);

    /// <summary>Replaces d by factor·(sign·A + |A|)d. A is lost.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Split(double factor, double sign, double* d, double* speeds)
    {
        var length = size * Batch;
        Multiply(d, signed);
        for (nint i = 0; i < Batch; i += T.Count)
        {
            var speed = T.Load(speeds + i);
            var scale = T.IfLess(T.Of(0), speed, T.Of(1) / speed, T.Of(0));
            for (var entry = A + i; entry < A + (size * length); entry += Batch)
                T.Store(T.Load(entry) * scale, entry);
        }

        new Span<double>(sum, length).Clear();
        for (var term = 0; term < Powers.Length; term++)
        {
            if (term > 0)
            {
                Multiply(sum, product);
                Multiply(product, sum);
            }

            var power = T.Of(Powers[term]);
            for (nint i = 0; i < length; i += T.Count)
                T.Store(
                    T.MultiplyAdd(power * T.Load(speeds + (i & (Batch - 1))), T.Load(d + i), T.Load(sum + i)), sum + i);
        }

        for (nint i = 0; i < length; i += T.Count)
            T.Store(T.Of(factor) * ((T.Of(sign) * T.Load(signed + i)) + T.Load(sum + i)), d + i);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Multiply(double* vector, double* result)
    {
        nint n = T.Count, length = size * Batch;
        for (nint i = 0; i < Batch; i += 4 * n)
        {
            var entry = A + i;
            for (var to = result + i; to < result + length; to += Batch)
            {
                T a = T.Of(0), b = a, c = a, d = a;
                for (var from = vector + i; from < vector + length; from += Batch, entry += Batch)
                {
                    a = T.MultiplyAdd(T.Load(entry), T.Load(from), a);
                    b = T.MultiplyAdd(T.Load(entry + n), T.Load(from + n), b);
                    c = T.MultiplyAdd(T.Load(entry + (2 * n)), T.Load(from + (2 * n)), c);
                    d = T.MultiplyAdd(T.Load(entry + (3 * n)), T.Load(from + (3 * n)), d);
                }

                T.Store(a, to);
                T.Store(b, to + n);
                T.Store(c, to + (2 * n));
                T.Store(d, to + (3 * n));
            }
        }
    }
}
