using Vklb.CodeGeneration;
using Vklb.Lanes;

namespace Vklb.Laws;

/// <summary><see cref="RowMath{T}"/> on a single state. A result holds until the next call.</summary>
internal sealed unsafe class PointMath(Law law)
{
    private readonly RowMath<Lanes1> row = new(law);
    private readonly double[] survey = new double[1 + law.Description.GridMaxima];
    private readonly double[] speeds = new double[2 + law.Description.WaveSpeeds];
    private readonly double[] moving = new double[2 * law.Dimensions * law.Variables];

    /// <summary>The largest speed, infinite for an inadmissible state, then the grid maxima.</summary>
    public ReadOnlySpan<double> Survey(ReadOnlySpan<double> u)
    {
        fixed (double* state = u, result = survey)
            row.Survey(state, result, 1, law.Constants);
        return survey;
    }

    public double Speed(ReadOnlySpan<double> u, int axis, KernelConstants k)
    {
        fixed (double* state = u, result = speeds)
        {
            law.Kernels.Speeds(axis, ref *state, ref *result, 1, 1, k);
            if (law.NeedsSpectralBound)
                row.RaiseToSpectralBound(axis, state, result, 1, k);
        }

        return speeds[0];
    }

    public ReadOnlySpan<double> Equilibria(ReadOnlySpan<double> u, Equilibrium kind, KernelConstants k)
    {
        fixed (double* state = u, result = moving)
            row.Equilibria(kind, state, result, 1, k);
        return moving;
    }
}
