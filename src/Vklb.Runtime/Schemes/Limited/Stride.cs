using Vklb.CodeGeneration;

namespace Vklb.Schemes.Limited;

/// <summary>The pass under way, which all sweeps read.</summary>
internal sealed class Stride(LimitedConstants constants, Pass first)
{
    public LimitedConstants Constants { get; } = constants;

    /// <summary>The same numbers, for Rusanov's flux.</summary>
    public LimitedConstants Cautious { get; } = constants.Cautious();

    public Pass Pass { get; set; } = first;

    /// <summary>Whether it completes the step.</summary>
    public bool IsLast { get; set; }

    /// <summary>The part of the step over which it applies the source.</summary>
    public (double Start, double Length) SourceTime { get; set; }
}
