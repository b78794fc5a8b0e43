using System.ComponentModel;

namespace Vklb.CodeGeneration;

/// <summary>
/// For generated code: a law's kernels in one dimension and at one vector width. Each reads rows of the conserved
/// variables and writes rows of results. Rows are <c>stride</c> apart, and <c>count</c> is a multiple of the width.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RowKernels
{
    /// <summary>Whether the kernels that make a new U write it past the cache.</summary>
    public bool BypassesCache { get; internal set; }

    /// <summary>cU ± F/(2ξ), in the order of axis, direction, variable.</summary>
    public abstract void Central(ref double input, ref double output, nuint stride, nuint count, KernelConstants k);

    /// <summary>cU + (G ± F)/(2ξ) with G = q(A/Λ)F, in the same order.</summary>
    public abstract void Weighted(ref double input, ref double output, nuint stride, nuint count, KernelConstants k);

    /// <summary>
    /// In 2D and 3D, one row's part in a step at ω = 1 with the central equilibria. The output is the new U of the row behind
    /// along the last axis. The places are offsets from the input: that row's old U; its <see cref="Survey"/>; the flows over the faces
    /// along x; those along y, and what was sent forth; and in 3D, where a row's loss waits, where the output's has waited, and the
    /// same two along z. This kernel leaves the flows along x unused, and keeps those along y one place along, less the loss along x.
    /// </summary>
    public virtual void CentralStep(ref double input, ref double output, nuint stride, nuint count, KernelConstants k, nint[] places) =>
        throw new NotSupportedException();

    /// <summary>The same with the weighted equilibria, and with all flows in their own places.</summary>
    public virtual void WeightedStep(ref double input, ref double output, nuint stride, nuint count, KernelConstants k, nint[] places) =>
        throw new NotSupportedException();

    /// <summary>
    /// Where <see cref="PointKernels.CanCollide"/> says so, the limited collision with the monotone equilibrium. The output is the
    /// sensor's variation. The places are the populations last sent up and down x; then for each other axis, in the order of the
    /// sweep, U in the two rows before and after, and three rows each of the populations that have arrived moving forth and back.
    /// </summary>
    public virtual void Collide(ref double input, ref double output, nuint stride, nuint count, KernelConstants k, nint[] places) =>
        throw new NotSupportedException();

    /// <summary>
    /// The new U. The places are its <see cref="Survey"/>; then for each axis the populations that come in and go out moving up, and
    /// the same moving down.
    /// </summary>
    public abstract void Stream(ref double input, ref double output, nuint stride, nuint count, KernelConstants k, nint[] places);

    /// <summary>The largest wave speed, or infinity for an inadmissible state; then the value of each grid maximum.</summary>
    public abstract void Survey(ref double input, ref double output, nuint stride, nuint count, KernelConstants k);

    /// <summary>∂F/∂U, row by row.</summary>
    public abstract void Jacobian(int axis, ref double input, ref double output, nuint stride, nuint count, KernelConstants k);
}
