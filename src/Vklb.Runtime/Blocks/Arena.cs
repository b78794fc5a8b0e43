using System.Runtime.InteropServices;

namespace Vklb.Blocks;

/// <summary>The native memory of a run: zeroed, aligned to cache lines, and freed all at once.</summary>
internal sealed unsafe partial class Arena() : SafeHandle(0, ownsHandle: true)
{
    /// <summary>Stencils read a little past both ends of an array. Being an odd number of lines, this also staggers arrays in the cache.</summary>
    private const int Margin = 40;

    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    private readonly List<nint> pieces = [];

    public override bool IsInvalid => false;

    /// <summary>Pages are not touched here, so each lands near the thread that first uses it.</summary>
    public double* Allocate(long doubles)
    {
        var bytes = (doubles + (2 * Margin)) * sizeof(double);
        var stagger = (pieces.Count % 13) * Margin * sizeof(double);
        var piece = (nint)NativeMemory.AllocZeroed((nuint)(bytes + stagger + 64));
        pieces.Add(piece);
        if (OperatingSystem.IsLinux() && bytes >= 2 * HugePage)
            _ = Madvise((piece + 4095) & ~4095, (nuint)bytes - 4096, AdviseHugePages);
        return (double*)((piece + stagger + 63) & ~63) + Margin;
    }

    protected override bool ReleaseHandle()
    {
        pieces.ForEach(piece => NativeMemory.Free((void*)piece));
        return true;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(nint start, nuint length, int advice);
}
