using Vklb.CodeGeneration;
using Vklb.Lanes;
using Vklb.Laws;

namespace Vklb.Schemes.Lattice;

/// <summary><see cref="RowMath{T}"/> on a single state. A result holds until the next call.</summary>
internal sealed unsafe class PointMath(Law law)
{
    private readonly RowMath<Lanes1> row = new(law);
    private readonly double[] survey = new double[1 + law.Description.GridMaxima];
    private readonly double[] moving = new double[2 * law.Dimensions * law.Variables];

    /// <summary>The largest speed, infinite for an inadmissible state, then the grid maxima.</summary>
    public ReadOnlySpan<double> Survey(ReadOnlySpan<double> u)
    {
        fixed (double* state = u, result = survey)
            row.Survey(state, result, 1, 1);
        return survey;
    }

    public double UniformSpeed() => row.UniformSpeed();

    public ReadOnlySpan<double> Equilibria(ReadOnlySpan<double> u, Equilibrium kind, LatticeConstants k)
    {
        fixed (double* state = u, result = moving)
            row.Equilibria(kind, state, result, 1, k);
        return moving;
    }
}
