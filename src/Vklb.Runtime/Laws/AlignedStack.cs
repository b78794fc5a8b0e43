using System.Diagnostics;
using System.Runtime.CompilerServices;
using Vklb.CodeGeneration;

namespace Vklb.Laws;

internal delegate void RowKernel(ref double input, ref double output, nuint stride, nuint count, KernelConstants k, nint[] places);

/// <summary>
/// Calls a large kernel with its frame aligned to cache lines. Such a kernel spills many vectors, and the JIT aligns a frame to
/// 16 bytes only, so in three positions of four each spill straddles two lines. Which is the good one depends on the JIT's layout,
/// so the first calls take turns at all four, and are timed. The results are the same in any.
/// </summary>
internal sealed unsafe class AlignedStack(RowKernel kernel)
{
    private const int Line = 64, Step = 16;

    private int trials = 512, best;
    private double least = double.PositiveInfinity;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Call(double* input, double* output, int pitch, KernelConstants k, nint[] places)
    {
        if (trials > 0)
            Try(--trials * Step % Line, input, output, pitch, k, places);
        else
            Call(best, input, output, pitch, k, places);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Try(int offset, double* input, double* output, int pitch, KernelConstants k, nint[] places)
    {
        var start = Stopwatch.GetTimestamp();
        Call(offset, input, output, pitch, k, places);
        if ((double)(Stopwatch.GetTimestamp() - start) / pitch is var cost && cost < least)
            (best, least) = (offset, cost);
    }

    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private void Call(int offset, double* input, double* output, int pitch, KernelConstants k, nint[] places)
    {
        var here = 0;
        var padding = stackalloc byte[Step + (int)(((nint)(&here) - offset) & (Line - Step))];
        Volatile.Write(ref *padding, 0);
        kernel(ref *input, ref *output, (nuint)pitch, (nuint)pitch, k, places);
    }
}
