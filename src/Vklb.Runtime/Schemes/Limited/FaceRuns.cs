using Vklb.Laws;
using static Vklb.CodeGeneration.Contract;

namespace Vklb.Schemes.Limited;

/// <summary>Where the parts of a row of faces start, as the generated kernels have them.</summary>
internal readonly struct FaceRuns(Law law)
{
    public int Upper { get; } = law.Variables * Pitch;

    public int Across => 2 * Upper;

    public int Turns => Across + Pitch;

    public int Centre => Turns + Pitch;

    /// <summary>The runs in a row of faces.</summary>
    public int Faces { get; } = 2 + (law.Variables * (law.Description.HasProduct ? 3 : 2));

    /// <summary>The runs in a row of flows.</summary>
    public int Flows { get; } = law.Variables * (law.Description.HasProduct ? 2 : 1);

    /// <summary>The runs in a row of cells.</summary>
    public static int OfCell(Law law) =>
        law.Variables + law.Description.Gradients.Sum(quantity => quantity.IsVector ? 3 : 1);
}
