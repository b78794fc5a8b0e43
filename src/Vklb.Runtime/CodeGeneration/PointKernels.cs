using System.ComponentModel;

namespace Vklb.CodeGeneration;

/// <summary>For generated code: the kernels of width 1, with those that the step's inner loop does not need.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class PointKernels : RowKernels
{
    /// <summary>How many numbers each derived quantity has.</summary>
    public abstract int[] DerivedComponents { get; }

    /// <summary>Whether a cell's speed or admissibility changes with a grid maximum.</summary>
    public abstract bool SurveyUsesGridMaxima { get; }

    /// <summary>Whether the law is small enough to have <see cref="RowKernels.Collide"/>.</summary>
    public abstract bool CanCollide { get; }

    /// <summary>F.</summary>
    public abstract void Flux(int axis, ref double input, ref double output, nuint stride, nuint count, KernelConstants k);

    /// <summary>(∂F/∂U) v, where v follows U in the input.</summary>
    public abstract void Product(int axis, ref double input, ref double output, nuint stride, nuint count, KernelConstants k);

    /// <summary>The largest speed along the axis, then the declared ones.</summary>
    public abstract void Speeds(int axis, ref double input, ref double output, nuint stride, nuint count, KernelConstants k);

    /// <summary>The largest speed that is the same in all cells, which the survey leaves out.</summary>
    public abstract void UniformSpeed(ref double input, ref double output, nuint stride, nuint count, KernelConstants k);

    /// <summary>The derived quantities.</summary>
    public abstract void Derived(ref double input, ref double output, nuint stride, nuint count, KernelConstants k);

    /// <summary>U, from an input of primitive variables with three components in each vector.</summary>
    public abstract void FromPrimitive(ref double input, ref double output, nuint stride, nuint count, KernelConstants k);

    /// <summary>S, then ∂S/∂U row by row. The position and the time follow U in the input.</summary>
    public abstract void Source(ref double input, ref double output, nuint stride, nuint count, KernelConstants k);
}
