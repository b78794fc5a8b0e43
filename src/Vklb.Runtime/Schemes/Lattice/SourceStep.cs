using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Laws;

namespace Vklb.Schemes.Lattice;

/// <summary>
/// The source, by the θ-method around streaming: the collision adds (1 − θ)Δt S to the population at rest, and the new
/// state solves U = Σf + θΔt S(U). θ is 1/2 for a slow source, which is second order, and tends to 1 as its decay grows
/// stiff.
/// </summary>
internal sealed class SourceStep(Law law, Pace pace)
{
    private const int MostIterations = 50;

    /// <summary>What has decayed below this is zero: its sign would soon be rounding.</summary>
    private const double Underflow = 1e-280;

    private readonly int p = law.Variables;
    private readonly double[] input = new double[law.Variables + 4];
    private readonly double[] output = new double[law.Variables * (law.Variables + 1)];
    private readonly double[] known = new double[law.Variables];
    private readonly double[] step = new double[law.Variables];

    /// <summary>Turns the streamed sum in a cell of the block's new state into the new U.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Apply(Block block, Cell cell, Grid grid)
    {
        var (x, dt) = (grid.Center(block.Cells.Lower + cell), pace.StepLength);
        (input[p], input[p + 1], input[p + 2], input[p + 3]) = (x.X, x.Y, x.Z, pace.Start);
        block.State.Read(cell, input);
        Evaluate();

        // With z = −Δt tr(∂S/∂U), the first factor makes a linear decay exact. The second takes the explicit part away
        // altogether as the decay grows stiff, or it would remove what streaming has already carried off.
        var z = 0.0;
        for (var v = 0; v < p; v++)
            z -= dt * output[p + (v * (p + 1))];
        var theta = z < 1e-3
            ? 0.5 + (Math.Max(z, 0) / 12)
            : 1 - (((1 / z) - (1 / (Math.Exp(z) - 1))) * Math.Exp(-z * z / 4));

        block.Other.Read(cell, input);
        for (var v = 0; v < p; v++)
            known[v] = input[v] + ((1 - theta) * dt * output[v]);
        input[p + 3] += dt;
        if (!Solve(theta * dt))
            input[0] = double.NaN;
        block.Other.Write(cell, input);
    }

    private void Evaluate() => law.Kernels.Source(ref input[0], ref output[0], 1, 1, pace.Constants);

    /// <summary>Newton's method on U − weight·S(U) = known, from the streamed state.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Solve(double weight)
    {
        var matrix = output.AsSpan(p);
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            Evaluate();
            var converged = iteration > 0;
            for (var v = 0; v < p; v++)
            {
                // The residual is judged against the rounding of its terms, those that cancel within S included.
                var size = Math.Abs(known[v]) + Math.Abs(input[v]) + Math.Abs(weight * output[v]);
                for (var i = 0; i < p; i++)
                {
                    var slope = weight * matrix[(v * p) + i];
                    size += Math.Abs(slope) * (Math.Abs(input[i]) + (1e13 * Underflow));
                    matrix[(v * p) + i] = (i == v ? 1 : 0) - slope;
                }

                step[v] = known[v] + (weight * output[v]) - input[v];
                converged &= Math.Abs(step[v]) <= (iteration < MostIterations - 1 ? 1e-13 : 1e-6) * size + Underflow;
            }

            if (converged)
                return true;
            Eliminate(matrix, step);
            for (var v = 0; v < p; v++)
                input[v] = Math.Abs(input[v] + step[v]) < Underflow ? 0 : input[v] + step[v];
        }

        return false;
    }

    /// <summary>Gaussian elimination with partial pivoting, in place, since a step must not allocate.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Eliminate(Span<double> a, Span<double> b)
    {
        for (var column = 0; column < p; column++)
        {
            var pivot = column;
            for (var row = column + 1; row < p; row++)
                pivot = Math.Abs(a[(row * p) + column]) > Math.Abs(a[(pivot * p) + column]) ? row : pivot;
            for (var i = column; i < p; i++)
                (a[(column * p) + i], a[(pivot * p) + i]) = (a[(pivot * p) + i], a[(column * p) + i]);
            (b[column], b[pivot]) = (b[pivot], b[column]);

            for (var row = 0; row < p; row++)
            {
                if (row == column || a[(row * p) + column] == 0)
                    continue;
                var factor = a[(row * p) + column] / a[column * (p + 1)];
                for (var i = column; i < p; i++)
                    a[(row * p) + i] -= factor * a[(column * p) + i];
                b[row] -= factor * b[column];
            }
        }

        for (var row = 0; row < p; row++)
            b[row] /= a[row * (p + 1)];
    }
}
