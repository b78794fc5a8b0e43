namespace Vklb.Generators.Algebra;

/// <summary>The labels of arithmetic that may not be rounded freely.</summary>
internal static class Care
{
    /// <summary>A division whose denominator may be subnormal.</summary>
    public const string Guarded = "guarded";

    /// <summary>A comparison, a floor or a cast depends on it, so it is rounded as C# rounds it.</summary>
    public const string Exact = "exact";

    /// <summary>Also the sign of a zero matters, so not even x · 0 is simplified.</summary>
    public const string Literal = "literal";
}
