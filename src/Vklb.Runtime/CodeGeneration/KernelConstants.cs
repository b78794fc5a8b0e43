using System.ComponentModel;

namespace Vklb.CodeGeneration;

/// <summary>For generated code: the numbers that are the same in every cell during a step.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class KernelConstants
{
    internal KernelConstants(double[] parameters, double[] series) => (Parameters, Series) = ([.. parameters], series);

    /// <summary>The law's parameters, then its grid maxima.</summary>
    public double[] Parameters { get; }

    /// <summary>The coefficients of the odd polynomial q, from the highest power down to the first.</summary>
    public double[] Series { get; }

    /// <summary>c, the share of U in each moving population.</summary>
    public double Share { get; internal set; }

    /// <summary>1/(2ξ).</summary>
    public double HalfInverseLatticeSpeed { get; internal set; }

    /// <summary>1/Λ, or 0 where nothing moves.</summary>
    public double InverseTopSpeed { get; internal set; }

    /// <summary>Which row of cells to fetch into the cache, counted from the one at hand.</summary>
    public int RowsAhead => 2 * Way;

    /// <summary>1 if the sweep goes up the axes after x, and −1 if it goes down.</summary>
    public int Way { get; internal set; } = 1;

    /// <summary>The variation below which the limited scheme takes a cell for smooth.</summary>
    public double SensorFloor { get; internal set; }

    internal bool SameAs(KernelConstants other) =>
        (Share, HalfInverseLatticeSpeed, InverseTopSpeed) == (other.Share, other.HalfInverseLatticeSpeed, other.InverseTopSpeed)
        && Parameters.AsSpan().SequenceEqual(other.Parameters);

    internal void CopyFrom(KernelConstants other)
    {
        (Share, HalfInverseLatticeSpeed, InverseTopSpeed) = (other.Share, other.HalfInverseLatticeSpeed, other.InverseTopSpeed);
        other.Parameters.CopyTo(Parameters, 0);
    }
}
