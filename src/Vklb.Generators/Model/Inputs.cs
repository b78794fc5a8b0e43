namespace Vklb.Generators.Model;

/// <summary>
/// The labels of a model's inputs beside the state, the position, the time and the primitive variables.
/// </summary>
internal static class Inputs
{
    /// <summary>The derivative of the state in a non-conservative product, numbered as the state is.</summary>
    public const string Change = "change";

    /// <summary>The derivatives along x, y and z of each number of <see cref="LawModel.Gradients"/> in turn.</summary>
    public const string Gradient = "gradient";
}
