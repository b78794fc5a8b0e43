using System.Runtime.CompilerServices;
using Vklb.Blocks;
using static Vklb.CodeGeneration.Contract;

namespace Vklb.Schemes.Limited;

/// <summary>Working values for the last few rows of a sweep, by the rows' numbers. Only as much is used as a tile needs.</summary>
internal sealed unsafe class Ring(int runs, int mostRows, Arena arena)
{
    private readonly double* start = arena.Allocate((long)mostRows * runs * Pitch);
    private readonly nint length = runs * Pitch;

    /// <summary>How many rows are kept.</summary>
    public int Depth { get; set; } = 1;

    public double* this[int row]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => start + ((nint)((uint)row % (uint)Depth) * length);
    }
}
