namespace Vklb.Stepping;

/// <summary>What a pass learns of the grid. Every entry is a maximum, so tallies combine in any order to the same bits.</summary>
internal sealed class Tally(int gridMaxima)
{
    private const int Fixed = 5;

    public double[] Values { get; } = new double[Fixed + gridMaxima];

    /// <summary>The largest wave speed of any admissible cell.</summary>
    public ref double Speed => ref Values[0];

    /// <summary>The largest variation that the smoothness sensor saw.</summary>
    public ref double Steepest => ref Values[1];

    /// <summary>1 if some cell needs repair.</summary>
    public ref double Rejected => ref Values[2];

    /// <summary>1 if some inflow is inadmissible.</summary>
    public ref double BadInflow => ref Values[3];

    /// <summary>The largest value of the law's mass.</summary>
    public ref double LargestMass => ref Values[4];

    public Span<double> GridMaxima => Values.AsSpan(Fixed);

    public void Reset()
    {
        Values.AsSpan(0, Fixed).Clear();
        GridMaxima.Fill(double.NegativeInfinity);
    }

    public void Include(Tally other)
    {
        for (var i = 0; i < Values.Length; i++)
            Values[i] = Math.Max(Values[i], other.Values[i]);
    }

    /// <summary>Counts one cell, from its speed followed by its grid maxima.</summary>
    public void Include(ReadOnlySpan<double> survey)
    {
        Speed = Math.Max(Speed, survey[0]);
        for (var i = 1; i < survey.Length; i++)
            GridMaxima[i - 1] = Math.Max(GridMaxima[i - 1], survey[i]);
    }
}
