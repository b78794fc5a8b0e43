using System.Runtime.CompilerServices;

namespace Vklb.Stepping;

/// <summary>A row of numbers, and the rows one cell below and above it along some axis.</summary>
internal readonly unsafe struct Line(double* below, double* here, double* above)
{
    public readonly double* Below = below, Here = here, Above = above;

    public Line(double* here, nint step)
        : this(here - step, here, here + step)
    {
    }

    public Line Reversed => new(Above, Here, Below);

    public static Line operator +(Line line, nint by) => new(line.Below + by, line.Here + by, line.Above + by);
}

/// <summary>The populations that cross a cell's two faces along one axis.</summary>
internal readonly unsafe struct Crossing(double* upIn, double* upOut, double* downIn, double* downOut)
{
    public readonly double* UpIn = upIn, UpOut = upOut, DownIn = downIn, DownOut = downOut;

    /// <summary>What the cell loses along this axis; 0 if there are no populations.</summary>
    public double Loss(nint at) => UpOut is null ? 0 : (UpOut[at] - DownIn[at]) - (UpIn[at] - DownOut[at]);
}

/// <summary>What the smoothness sensor reads along one axis: U at five cells, <c>Step</c> apart, and the cell's two equilibria.</summary>
internal readonly unsafe struct SensorLine(double* u, nint step, double* up, double* down)
{
    public readonly double* U = u, Up = up, Down = down;
    public readonly nint Step = step;
}

[InlineArray(3)]
internal struct PerAxis<T>
{
    private T first;
}
