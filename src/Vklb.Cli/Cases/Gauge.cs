using Vklb.Blocks;
using Vklb.Stepping;

namespace Vklb.Cli.Cases;

/// <summary>A named place at which a run is recorded at every step.</summary>
/// <param name="Name">Its name.</param>
/// <param name="Position">Its place.</param>
/// <param name="Stencil">The fluid cells around it, with weights that interpolate linearly along each axis.</param>
internal sealed record Gauge(string Name, Vec Position, (Cell Cell, double Weight)[] Stencil)
{
    /// <summary>A place this near a centre, in cells, is at it.</summary>
    private const double Rounding = 1e-9;

    /// <summary>Null if only solid cells are around the place.</summary>
    public static Gauge? At(string name, Vec position, Problem problem)
    {
        (Cell Cell, double Weight)[] stencil = [(default, 1)];
        for (var axis = 0; axis < problem.Grid.Dimensions; axis++)
        {
            var along = Along(axis, position, problem);
            stencil = [.. stencil.SelectMany(
                _ => along, (corner, next) => (corner.Cell.With(axis, next.Index), corner.Weight * next.Weight))];
        }

        var fluid = stencil.Where(corner => problem.Solid?.Invoke(problem.Grid.Center(corner.Cell)) != true).ToArray();
        var total = fluid.Sum(corner => corner.Weight);
        return fluid.Length == 0
            ? null
            : new(name, position, [.. fluid.Select(corner => (corner.Cell, corner.Weight / total))]);
    }

    /// <summary>Within half a cell of a side, the last cell holds, unless the axis wraps around.</summary>
    private static (int Index, double Weight)[] Along(int axis, Vec position, Problem problem)
    {
        var count = problem.Grid.Cells[axis];
        var place = problem.Grid.InCells(axis, position.Along(axis)) - 0.5;
        if (problem.Sides[2 * axis].Kind != BoundaryKind.Periodic)
            place = Math.Clamp(place, 0, count - 1);
        var before = (int)Math.Floor(place + Rounding);
        var (first, second, weight) = ((before + count) % count, (before + 1) % count, place - before);
        return weight < Rounding ? [(first, 1)] : [(first, 1 - weight), (second, weight)];
    }
}
