using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.CodeGeneration;
using Vklb.Lanes;
using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>The characteristic boundary: along the normal, the last cell changes by −A_out ΔU/ξ and by nothing else.</summary>
internal static unsafe class Outflow
{
    /// <summary>Applies it to those cells of a row that lie on the side. <paramref name="next"/> is their new U, or a term of it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Apply(Block block, BlockSide side, Cell row, in Crossing crossing, double* next)
    {
        if (side.Axis == 0)
            Apply(block, side, row with { X = side.Last }, crossing, next, side.Last - row.X);
        for (var i = 0; side.Axis > 0 && row[side.Axis] == side.Last && i < block.Size.X; i++)
            Apply(block, side, row with { X = i }, crossing, next, i - row.X);
    }

    /// <summary>Gives back what streaming took along the normal, and takes what the outgoing waves do.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Apply(Block block, BlockSide side, Cell cell, in Crossing crossing, double* next, nint at)
    {
        if (!side.IsCharacteristic[side.Face.IndexOf(cell)])
            return;
        var change = side.Values.At(cell);
        for (nint v = 0, pitch = block.Pitch, end = side.Values.Variables * pitch; v < end; v += pitch, change += side.Values.Pitch)
            next[at + v] = next[at + v] + crossing.Loss(at + v) - *change;
    }
}

/// <summary>Works out A_out ΔU/ξ before a block is stepped, with the cells of each side gathered into vectors.</summary>
/// <remarks>A direct step has no populations to show what it took along the normal, so that is worked out from its equilibria.</remarks>
internal sealed unsafe class Outflow<T>(Law law, RowMath<T> math, Equilibrium? direct, Arena arena)
    where T : unmanaged, ILanes<T>
{
    private const int Batch = 32;

    private readonly int p = law.Variables;
    private readonly double* last = arena.Allocate(law.Variables * Batch);
    private readonly double* inner = arena.Allocate(law.Variables * Batch);
    private readonly double* lastEquilibria = arena.Allocate(2 * law.Dimensions * law.Variables * Batch);
    private readonly double* innerEquilibria = arena.Allocate(2 * law.Dimensions * law.Variables * Batch);
    private readonly double* zeros = arena.Allocate(law.Variables * Batch);
    private readonly double* lastSpeed = arena.Allocate((1 + law.Description.GridMaxima) * Batch);
    private readonly double* innerSpeed = arena.Allocate((1 + law.Description.GridMaxima) * Batch);
    private readonly Cell[] cells = new Cell[Batch];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Prepare(Block block, KernelConstants k)
    {
        foreach (var side in block.Sides)
        {
            if (side is not { Kind: BoundaryKind.Outflow, Face: var face })
                continue;
            var (count, done) = (0, 0L);
            for (var z = 0; z < face.Size.Z; z++)
            {
                for (var y = 0; y < face.Size.Y; y++)
                {
                    for (var x = 0; x < face.Size.X; x++)
                    {
                        cells[count++] = face.Lower + new Cell(x, y, z);
                        if (++done == face.Size.Volume || count == Batch)
                        {
                            Prepare(block, side, count, k);
                            count = 0;
                        }
                    }
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Prepare(Block block, BlockSide side, int count, KernelConstants k)
    {
        var (pitch, inwards, uniform) = (Block.Padded(count), -side.Outwards * block.State.Step(side.Axis), law.UniformSpeed());
        for (var i = 0; i < pitch; i++)
        {
            var u = block.State.At(cells[Math.Min(i, count - 1)]);
            for (var v = 0; v < p; v++, u += block.Pitch)
                (last[(v * pitch) + i], inner[(v * pitch) + i]) = (*u, u[inwards]);
        }

        math.Survey(last, lastSpeed, pitch, k);
        math.Survey(inner, innerSpeed, pitch, k);
        for (var i = 0; i < pitch; i++)
            lastSpeed[i] = Math.Max(lastSpeed[i], uniform);
        if (direct is { } kind)
        {
            math.Equilibria(kind, last, lastEquilibria, pitch, k);
            math.Equilibria(kind, inner, innerEquilibria, pitch, k);
        }

        Rows<T>.Offset(zeros, 1, last, inner, inner, p * pitch);
        math.Outgoing(side.Axis, side.Outwards, last, inner, lastSpeed, pitch, k);
        var outgoing = ((2 * side.Axis) + (side.Outwards > 0 ? 0 : 1)) * p * pitch;
        if (direct is not null)
            Rows<T>.Offset(inner, 1, innerEquilibria + outgoing, lastEquilibria + outgoing, inner, p * pitch);

        var (first, values) = (side.Face.IndexOf(cells[0]), side.Values);
        for (var i = 0; i < count; i++)
        {
            var change = values.At(cells[i]);
            var total = 0.0;
            for (var v = 0; v < p; v++)
                total += change[v * values.Pitch] = inner[(v * pitch) + i];

            // A cell that is dry or at rest has no waves to carry in a front, and would stay as it is for ever.
            side.IsCharacteristic[first + i] = 2 * lastSpeed[i] > innerSpeed[i] && double.IsFinite(total)
                && (block.Solids is null || !(block.IsSolid(cells[i]) || block.IsSolid(cells[i].Moved(side.Axis, -side.Outwards))));
        }
    }
}
