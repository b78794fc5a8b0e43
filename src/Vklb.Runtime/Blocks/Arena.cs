using System.Runtime.InteropServices;

namespace Vklb.Blocks;

/// <summary>The native memory of a run: zeroed, aligned to cache lines, and freed all at once.</summary>
internal sealed unsafe partial class Arena() : SafeHandle(0, ownsHandle: true)
{
    /// <summary>
    /// Stencils read a little past both ends of an array. Being an odd number of lines, this also staggers arrays in
    /// the cache.
    /// </summary>
    private const int Margin = 40;

    private const int HugePage = 2 << 20;
    private const int AdviseHugePages = 14;

    /// <summary>
    /// Above the size from which allocators map fresh pages, which cost nothing until they are touched.
    /// </summary>
    private const int LeastChunk = 64 << 20;

    private readonly List<nint> pieces = [];
    private nint next, end;

    public override bool IsInvalid => false;

    /// <summary>Arrays are packed into huge pages, where they also spread evenly over the sets of the cache.</summary>
    public double* Allocate(long doubles)
    {
        var bytes = (nint)((doubles + Margin + 7) & ~7) * sizeof(double);
        if (bytes > end - next)
        {
            var size = Math.Max(bytes, LeastChunk) + (Margin * sizeof(double));
            pieces.Add((nint)NativeMemory.AllocZeroed((nuint)(size + HugePage)));
            var start = (pieces[^1] + HugePage - 1) & -HugePage;
            if (OperatingSystem.IsLinux())
                _ = Madvise(start, (nuint)size, AdviseHugePages);
            (next, end) = (start + (Margin * sizeof(double)), start + size);
        }

        next += bytes;
        return (double*)(next - bytes);
    }

    protected override bool ReleaseHandle()
    {
        pieces.ForEach(piece => NativeMemory.Free((void*)piece));
        return true;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Madvise(nint start, nuint length, int advice);
}
