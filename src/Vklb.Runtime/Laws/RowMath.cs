using System.Runtime.CompilerServices;
using Vklb.CodeGeneration;
using Vklb.Lanes;

namespace Vklb.Laws;

/// <summary>
/// A law's formulas on a row of cells: the generated kernels, and the matrix functions of the generated Jacobian that
/// complete them. Rows are <c>pitch</c> long and <c>pitch</c> apart. An instance serves one thread.
/// </summary>
internal sealed unsafe class RowMath<T>
    where T : unmanaged, ILanes<T>
{
    private readonly Law law;
    private readonly int p;
    private readonly bool needsBound;
    private readonly RowKernels kernels;
    private readonly AlignedStack weighted, centralStep, weightedStep, collide;
    private readonly Matrices<T> matrix;
    private readonly T[] vector, product;

    public RowMath(Law law, bool bypassesCache = false)
    {
        (this.law, p, needsBound) = (law, law.Variables, law.NeedsSpectralBound);
        kernels = law.Declared.CreateKernels(law.Dimensions, T.Count);
        kernels.BypassesCache = bypassesCache;
        weighted = new(Weighted);
        (centralStep, weightedStep, collide) = (new(kernels.CentralStep), new(kernels.WeightedStep), new(kernels.Collide));
        (matrix, vector, product) = (new(p), new T[p], new T[p]);
    }

    /// <summary>The moving equilibria, in the order of axis, direction, variable.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Equilibria(Equilibrium kind, double* u, double* m, int pitch, KernelConstants k)
    {
        if (kind == Equilibrium.Weighted)
            weighted.Call(u, m, pitch, k, []);
        else
            kernels.Central(ref *u, ref *m, (nuint)pitch, (nuint)pitch, k);
        if (kind == Equilibrium.Upwind)
            AddUpwinding(u, m, pitch, k);
    }

    /// <summary>The central equilibria of only the first cells of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Central(double* u, double* m, int pitch, int count, KernelConstants k) =>
        kernels.Central(ref *u, ref *m, (nuint)pitch, (nuint)count, k);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Step(Equilibrium kind, double* u, double* next, int pitch, KernelConstants k, nint[] places) =>
        (kind == Equilibrium.Weighted ? weightedStep : centralStep).Call(u, next, pitch, k, places);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Collide(double* u, double* variation, int pitch, KernelConstants k, nint[] places) =>
        collide.Call(u, variation, pitch, k, places);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Stream(double* u, double* next, int pitch, KernelConstants k, nint[] places) =>
        kernels.Stream(ref *u, ref *next, (nuint)pitch, (nuint)pitch, k, places);

    /// <summary>The generated part of <see cref="Survey"/>, for only the first cells of a row.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SurveySome(double* u, double* survey, int pitch, int count, KernelConstants k) =>
        kernels.Survey(ref *u, ref *survey, (nuint)pitch, (nuint)count, k);

    /// <summary>The largest speed of each cell, infinite if it is inadmissible; then a row for each grid maximum.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Survey(double* u, double* survey, int pitch, KernelConstants k)
    {
        kernels.Survey(ref *u, ref *survey, (nuint)pitch, (nuint)pitch, k);
        for (var axis = 0; needsBound && axis < law.Dimensions; axis++)
            RaiseToSpectralBound(axis, u, survey, pitch, k);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void RaiseToSpectralBound(int axis, double* u, double* speeds, int pitch, KernelConstants k)
    {
        var infinity = T.Of(double.PositiveInfinity);
        for (var i = 0; i < pitch; i += T.Count)
        {
            LoadJacobian(axis, u + i, pitch, k);
            var bound = matrix.SpectralBound();
            T.Store(T.IfLess(bound, infinity, T.Max(bound, T.Load(speeds + i)), infinity), speeds + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Jacobian(int axis, double* u, double* entries, int pitch, KernelConstants k) =>
        kernels.Jacobian(axis, ref *u, ref *entries, (nuint)pitch, (nuint)pitch, k);

    /// <summary>Replaces the first vector of d by (sign·A + |A|)d/(2ξ), with the exact |A| along x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SplitExactly(double sign, double* u, double* d, int pitch, KernelConstants k)
    {
        LoadJacobian(0, u, pitch, k);
        Gather(d, pitch, vector);
        matrix.Apply(vector, product);
        matrix.Sign(k.InverseTopSpeed);
        matrix.Apply(product, vector);
        for (var v = 0; v < p; v++)
            T.Store(T.Of(k.HalfInverseLatticeSpeed) * ((T.Of(sign) * product[v]) + vector[v]), d + (v * pitch));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Weighted(ref double input, ref double output, nuint stride, nuint count, KernelConstants k, nint[] _) =>
        kernels.Weighted(ref input, ref output, stride, count, k);

    /// <summary>With c = 0 the central kernel has left ±F/(2ξ); this adds sign(A)F/(2ξ) to both.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddUpwinding(double* u, double* m, int pitch, KernelConstants k)
    {
        for (var axis = 0; axis < law.Dimensions; axis++, m += 2 * p * pitch)
        {
            for (var i = 0; i < pitch; i += T.Count)
            {
                LoadJacobian(axis, u + i, pitch, k);
                matrix.Sign(k.InverseTopSpeed);
                Gather(m + i, pitch, vector);
                matrix.Apply(vector, product);
                for (var v = 0; v < p; v++)
                {
                    T.Store(product[v] + vector[v], m + i + (v * pitch));
                    T.Store(product[v] - vector[v], m + i + ((p + v) * pitch));
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void LoadJacobian(int axis, double* u, int pitch, KernelConstants k)
    {
        Gather(u, pitch, vector);
        kernels.Jacobian(
            axis, ref Unsafe.As<T, double>(ref vector[0]), ref Unsafe.As<T, double>(ref matrix.A[0]), (nuint)T.Count, (nuint)T.Count, k);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Gather(double* from, int pitch, T[] to)
    {
        for (var v = 0; v < p; v++)
            to[v] = T.Load(from + (v * pitch));
    }
}
