using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Vklb.Lanes;

namespace Vklb.CodeGeneration;

/// <summary>
/// For generated code: a bound within 10% on the spectral radius of a matrix with real eigenvalues, given row by row.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Spectral
{
    /// <summary>Of one matrix.</summary>
    public static double Bound(Span<double> entries) => Bound<double, Lanes1>(entries);

    /// <summary>Of a matrix in each lane.</summary>
    public static Vector128<double> Bound(Span<Vector128<double>> entries) => Bound<Vector128<double>, Lanes2>(entries);

    /// <summary>Of a matrix in each lane.</summary>
    public static Vector256<double> Bound(Span<Vector256<double>> entries) => Bound<Vector256<double>, Lanes4>(entries);

    /// <summary>Of a matrix in each lane.</summary>
    public static Vector512<double> Bound(Span<Vector512<double>> entries) => Bound<Vector512<double>, Lanes8>(entries);

    private static TVector Bound<TVector, T>(Span<TVector> entries)
        where TVector : unmanaged
        where T : unmanaged, ILanes<T> =>
        Unsafe.BitCast<T, TVector>(Matrices<T>.SpectralBound(MemoryMarshal.Cast<TVector, T>(entries)));
}
