using Vklb.CodeGeneration;
using Vklb.Laws;

namespace Vklb.Schemes.Limited;

/// <summary>The pass under way, which all sweeps read.</summary>
internal sealed class Stride(LimitedConstants constants, Pass first, int variables)
{
    /// <summary>
    /// Added and taken away again, this rounds a number of ordinary units to a multiple of about 10⁻⁸⁰.
    /// </summary>
    private const double Grain = 1e-64;

    public LimitedConstants Constants { get; } = constants;

    /// <summary>The same numbers, for Rusanov's flux.</summary>
    public LimitedConstants Cautious { get; } = constants.Cautious();

    public Pass Pass { get; set; } = first;

    /// <summary>Whether it completes the step.</summary>
    public bool IsLast { get; set; }

    /// <summary>The part of the step over which it applies the source.</summary>
    public (double Start, double Length) SourceTime { get; set; }

    /// <summary>For each variable, the number that rounds its new values; 0 for none.</summary>
    public double[] Grains { get; } = new double[variables];

    /// <summary>
    /// Where a variable is exactly 0, as a momentum is in a gas at rest, a wave sends ahead a tail that falls through
    /// the subnormal numbers, on which a processor is many times slower. So such tails are rounded away.
    /// </summary>
    public void ChooseGrains(Law law, double[][] states)
    {
        var unit = Enumerable.Range(0, variables).Select(v => states.Max(u => Math.Abs(u[v])))
            .Where(size => size > 0).Append(1).Min();
        foreach (var v in law.Free)
            Grains[v] = law.Conserved[v].Axis >= 0 || Array.Exists(states, u => u[v] == 0) ? Grain * unit : 0;
    }
}
