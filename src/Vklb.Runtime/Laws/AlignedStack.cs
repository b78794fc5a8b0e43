using System.Diagnostics;
using System.Runtime.CompilerServices;
using Vklb.CodeGeneration;

namespace Vklb.Laws;

/// <summary>
/// Calls the weighted kernel with its frame aligned to cache lines. A large law spills many vectors, and the JIT aligns
/// a frame to 16 bytes only, so in three positions of four each spill straddles two lines. Which is the good one depends
/// on the JIT's layout, so the first call times all four. The results are the same in any.
/// </summary>
internal sealed unsafe class AlignedStack(RowKernels kernels)
{
    private const int Line = 64, Step = 16, Trials = 12;

    private int position = -1;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Weighted(double* u, double* m, int pitch, KernelConstants k)
    {
        if (position < 0)
            position = Fastest(u, m, pitch, k);
        Call(position, u, m, pitch, k);
    }

    private int Fastest(double* u, double* m, int pitch, KernelConstants k)
    {
        var (best, least) = (0, long.MaxValue);
        for (var offset = 0; offset < Trials * Line; offset += Step)
        {
            var start = Stopwatch.GetTimestamp();
            Call(offset % Line, u, m, pitch, k);
            if (Stopwatch.GetTimestamp() - start is var ticks && ticks < least)
                (best, least) = (offset % Line, ticks);
        }

        return best;
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Call(int offset, double* u, double* m, int pitch, KernelConstants k)
    {
        var here = 0;
        var padding = stackalloc byte[Step + (int)(((nint)(&here) - offset) & (Line - Step))];
        Volatile.Write(ref *padding, 0);
        kernels.Weighted(ref *u, ref *m, (nuint)pitch, (nuint)pitch, k);
    }
}
