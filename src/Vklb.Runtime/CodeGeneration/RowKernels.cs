using System.ComponentModel;

namespace Vklb.CodeGeneration;

/// <summary>
/// For generated code: a law's kernels in one dimension and at one vector width. Each reads rows of the conserved
/// variables and writes rows of results. Rows are <c>stride</c> apart, and <c>count</c> is a multiple of the width.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class RowKernels
{
    /// <summary>cU ± F/(2ξ), in the order of axis, direction, variable.</summary>
    public abstract void Central(ref double input, ref double output, nuint stride, nuint count, KernelConstants k);

    /// <summary>
    /// The new U after a step at ω = 1 with the central equilibria. The neighbours along y and z are a row and a plane away.
    /// </summary>
    public abstract void CentralStep(
        ref double input, ref double output, nuint stride, nuint count, KernelConstants k, nuint row, nuint plane);

    /// <summary>cU + (G ± F)/(2ξ) with G = q(A/Λ)F, in the same order.</summary>
    public abstract void Weighted(ref double input, ref double output, nuint stride, nuint count, KernelConstants k);

    /// <summary>The largest wave speed, or infinity for an inadmissible state; then the value of each grid maximum.</summary>
    public abstract void Survey(ref double input, ref double output, nuint stride, nuint count, KernelConstants k);

    /// <summary>∂F/∂U, row by row.</summary>
    public abstract void Jacobian(int axis, ref double input, ref double output, nuint stride, nuint count, KernelConstants k);
}
