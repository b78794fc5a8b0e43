namespace Vklb.Generators.Algebra;

/// <summary>What is known of the functions that <see cref="Op.Call"/> names.</summary>
internal static class Functions
{
    /// <summary>max(|a|, |b|), which the runtime supplies.</summary>
    public const string LargerSize = nameof(LargerSize);

    /// <summary>A bound on the spectral radius of the matrix whose entries are its operands. The runtime supplies it.</summary>
    public const string SpectralBound = nameof(SpectralBound);

    private static readonly string[] Instructions =
        ["Abs", "Sqrt", "Min", "Max", "MinNative", "MaxNative", "Floor", "Ceiling", "Round", "Truncate", "CopySign"];

    /// <summary>Whether .NET's vectors have it, with the bits of the scalar function.</summary>
    public static bool HasInstruction(string function) => Instructions.Contains(function);
}
