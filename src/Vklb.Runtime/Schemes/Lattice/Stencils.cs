namespace Vklb.Schemes.Lattice;

/// <summary>A row of numbers, and the rows one cell below and above it along some axis.</summary>
internal readonly unsafe struct Line(double* below, double* here, double* above)
{
    public readonly double* Below = below, Here = here, Above = above;

    public Line(double* here, nint step)
        : this(here - step, here, here + step)
    {
    }

    public static Line operator +(Line line, nint by) => new(line.Below + by, line.Here + by, line.Above + by);
}

/// <summary>The populations that cross a cell's two faces along one axis.</summary>
internal readonly unsafe struct Crossing(double* upIn, double* upOut, double* downIn, double* downOut)
{
    public readonly double* UpIn = upIn, UpOut = upOut, DownIn = downIn, DownOut = downOut;

    /// <summary>What the cell loses along this axis; 0 if there are no populations.</summary>
    public double Loss(nint at) => UpOut is null ? 0 : (UpOut[at] - DownIn[at]) - (UpIn[at] - DownOut[at]);
}
