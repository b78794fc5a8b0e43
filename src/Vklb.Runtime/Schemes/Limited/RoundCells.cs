using Vklb.CodeGeneration;
using Vklb.Lanes;

namespace Vklb.Schemes.Limited;

/// <summary>
/// The shapes of a tile's cells in round geometry. Each run can be read from the cell before the tile's first, at −1.
/// </summary>
internal sealed unsafe class RoundCells<T>(Bench bench)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The area of each cell's faces, times Δx over its volume.</summary>
    private readonly double* lowerArea = bench.Allocate(1) + 1, upperArea = bench.Allocate(1) + 1;

    private readonly double* weighed = bench.Allocate(2 * bench.Law.Variables);

    /// <summary>The upper face's share of both areas.</summary>
    public double* UpperShare { get; } = bench.Allocate(1) + 1;

    /// <summary>1/r at each cell's lower face. That at radius 0 is never used, since the face has no area.</summary>
    public double* FaceCurvature { get; } = bench.Allocate(1) + 1;

    /// <summary>1/r at each cell's centre.</summary>
    public double* CellCurvature { get; } = bench.Allocate(1) + 1;

    /// <summary>The output of the kernel for the hoop terms.</summary>
    public double* Hoop { get; } = bench.Allocate(2 * bench.Law.Variables);

    public void Enter()
    {
        var (grid, tile) = (bench.Run.Grid, bench.Tile);
        for (var i = -1; i <= tile.Width + 1; i++)
        {
            var index = tile.Block.Cells.Lower.X + tile.Box.Lower.X + i;
            var (inner, outer, mean) = (grid.Radius(index), grid.Radius(index + 1), grid.MeanArea(index));
            lowerArea[i] = grid.Area(inner) / mean;
            upperArea[i] = grid.Area(outer) / mean;
            UpperShare[i] = upperArea[i] / (lowerArea[i] + upperArea[i]);
            FaceCurvature[i] = inner == 0 ? 0 : 1 / inner;
            CellCurvature[i] = 2 / (inner + outer);
        }
    }

    /// <summary>Points the flows of the tile's cells at a₋(lower − hoop) and a₊(upper − hoop).</summary>
    public void Weigh(ref double* lower, ref double* upper, int count)
    {
        var half = bench.Law.Variables * Contract.Pitch;
        for (var at = 0; at < half; at += Contract.Pitch)
        {
            Rows<T>.Offset(bench.Zeros, 1, lowerArea, lower + at, Hoop + at, weighed + at, count);
            Rows<T>.Offset(bench.Zeros, 1, upperArea, upper + at, Hoop + at, weighed + half + at, count);
        }

        lower = weighed;
        upper = weighed + half;
    }

    /// <summary>
    /// from + factor·(a₊(upper − hoop) − a₋(lower − hoop)), from a given cell on. A flux that equals its hoop term, as
    /// a uniform pressure does, changes nothing at all.
    /// </summary>
    public void Exchange(int first, double* from, double factor,
        double* lower, double* upper, double* hoop, double* result, int count)
    {
        Rows<T>.Offset(from, factor, upperArea + first, upper, hoop, result, count);
        Rows<T>.Offset(result, -factor, lowerArea + first, lower, hoop, result, count);
    }
}
