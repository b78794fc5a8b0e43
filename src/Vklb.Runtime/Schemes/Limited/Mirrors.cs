using Vklb.CodeGeneration;
using Vklb.Laws;
using static Vklb.CodeGeneration.Contract;

namespace Vklb.Schemes.Limited;

/// <summary>What the face of a solid does to W and to the potentials of diffusion.</summary>
internal sealed unsafe class Mirrors(Law law, BoundaryKind kind, LimitedConstants constants)
{
    private readonly int runs = FaceRuns.OfCell(law);
    private readonly double[][] conserved =
        [.. Enumerable.Range(0, law.Dimensions).Select(axis => law.Mirror(kind, axis))];

    /// <summary>
    /// For each axis, the sign that each number takes; null if some number does more than change its sign.
    /// </summary>
    private readonly double[]?[] signs = new double[law.Dimensions][];

    /// <summary>
    /// A derived quantity does not say how it is mirrored, so that is found by trying a state with no symmetry.
    /// </summary>
    public void Learn(double[] u)
    {
        var (cell, image) = (new double[runs * Pitch], new double[runs * Pitch]);
        for (var axis = 0; axis < law.Dimensions; axis++)
        {
            Describe(u, cell);
            Describe([.. u.Zip(conserved[axis], (value, sign) => value * sign)], image);
            double[] found = [.. Enumerable.Range(0, runs)
                .Select(run => cell[run * Pitch] == 0 ? 1 : image[run * Pitch] / cell[run * Pitch])];
            signs[axis] = found.All(sign => Math.Abs(Math.Abs(sign) - 1) < 1e-9)
                ? [.. found.Select(sign => Math.Round(sign))]
                : null;
        }
    }

    /// <summary>Copies the first numbers of a cell in a working row to another place, mirrored or not.</summary>
    public void Copy(double* from, double* to, int count, int axis, bool isMirrored)
    {
        if (isMirrored && signs[axis] is null)
        {
            ReflectThroughConserved(from, to, count, axis);
            return;
        }

        var factors = signs[axis];
        for (var run = 0; run < count; run++)
            to[run * Pitch] = isMirrored ? factors![run] * from[run * Pitch] : from[run * Pitch];
    }

    private void ReflectThroughConserved(double* from, double* to, int count, int axis)
    {
        var cell = new double[runs * Pitch];
        law.Kernels.Limited.Conserved(ref *from, ref cell[0], 1, constants);
        Describe([.. conserved[axis].Select((sign, v) => sign * cell[v * Pitch])], cell);
        for (var run = 0; run < count; run++)
            to[run * Pitch] = cell[run * Pitch];
    }

    private void Describe(double[] u, double[] cell)
    {
        law.Kernels.Limited.Primitives(ref u[0], ref cell[0], 1, 1, constants);
        if (law.Description.HasDiffusion)
            law.Kernels.Limited.Potentials(ref cell[0], 1, constants);
    }
}
