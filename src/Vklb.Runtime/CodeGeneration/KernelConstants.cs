using System.ComponentModel;

namespace Vklb.CodeGeneration;

/// <summary>For generated code: the numbers that are the same in every cell during a step.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public class KernelConstants
{
    internal KernelConstants(double[] parameters) => Parameters = parameters;

    /// <summary>The law's parameters, then its grid maxima.</summary>
    public double[] Parameters { get; }
}
