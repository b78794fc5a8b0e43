using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Lanes;
using Vklb.Stepping;

namespace Vklb.Schemes.Limited;

/// <summary>One thread's share of a pass.</summary>
internal abstract class Sweep
{
    public static Sweep Create(
        Workspace run, Stride stride, Mirrors mirrors, Surveyor surveyor) => run.Loops.Lanes switch
        {
            8 => new Sweep<Lanes8>(run, stride, mirrors, surveyor),
            4 => new Sweep<Lanes4>(run, stride, mirrors, surveyor),
            2 => new Sweep<Lanes2>(run, stride, mirrors, surveyor),
            _ => new Sweep<Lanes1>(run, stride, mirrors, surveyor),
        };

    /// <summary>
    /// Makes the new state in a box of a block whose halo is filled, and tallies it. Its lower x starts a vector.
    /// </summary>
    public abstract void Run(Block block, Box box, FallenFaces? fallen);
}

/// <summary>
/// Three stages follow each other through a tile's rows, each as far behind the last as its stencil reaches: U to W; W
/// to the states at the faces and the flows over them; the flows to the new U and its survey.
/// </summary>
internal sealed unsafe class Sweep<T> : Sweep
    where T : unmanaged, ILanes<T>
{
    /// <summary>What a tile's rings may take of a second-level cache.</summary>
    private const int CacheBytes = 600 << 10;

    private readonly Bench bench;
    private readonly Tile tile;
    private readonly Surveyor surveyor;
    private readonly Transport<T> transport;
    private readonly SlowTerms<T>? slow;
    private readonly Plateaus plateaus;

    public Sweep(Workspace run, Stride stride, Mirrors mirrors, Surveyor surveyor)
    {
        this.surveyor = surveyor;
        bench = new(run, stride, mirrors, T.Count);
        tile = bench.Tile;
        transport = new(bench);
        plateaus = new(tile.Block.State.Variables);
        slow = SlowTerms<T>.AreIn(run) ? new(bench, surveyor.Tally) : null;
    }

    public override void Run(Block block, Box box, FallenFaces? fallen)
    {
        var pass = bench.Stride.Pass;
        var holdsPlanes = pass.Reach is { Y: > 0, Z: > 0 };
        var width = Part(box.Size.X, Tile.Widest, Block.WidestVector);
        var planeBytes = (9 * bench.Law.Variables * sizeof(double)) * (width + Block.WidestVector);
        var height = holdsPlanes
            ? Part(box.Size.Y, Math.Clamp((CacheBytes / planeBytes) - 3, 6, Tile.LongestStep - (2 * Pass.Halo)), 1)
            : box.Size.Y;
        for (var y = 0; y < box.Size.Y; y += height)
        {
            for (var x = 0; x < box.Size.X; x += width)
            {
                var size = new Cell(Math.Min(width, box.Size.X - x), Math.Min(height, box.Size.Y - y), box.Size.Z);
                tile.Enter(block, new(box.Lower + new Cell(x, y, 0), size), pass);
                RunTile(fallen);
            }
        }
    }

    /// <summary>The size of the fewest equal parts that are no larger than wanted, as a multiple of a unit.</summary>
    private static int Part(int whole, int most, int unit)
    {
        var parts = (whole + most - 1) / most;
        return (((whole + parts - 1) / parts) + unit - 1) / unit * unit;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void RunTile(FallenFaces? fallen)
    {
        var (pass, steps) = (tile.Pass, tile.Steps);
        var longest = 0;
        foreach (var axis in pass.Axes)
            longest = Math.Max(longest, steps[axis]);
        var updateLag = pass.HasCorners ? steps.Y + steps.Z : longest;
        var predictLag = Math.Max(2 * longest, updateLag);
        bench.Cells.Restart((2 * predictLag) + 1);
        bench.Centres.Restart(slow?.ReadsCentres == true ? (2 * updateLag) + 1 : 1);
        transport.Enter(updateLag, fallen);
        slow?.Enter();
        plateaus.Restart();

        // Otherwise equal cells may fare differently.
        var isHomogeneous = slow is null && fallen is null && tile.Block.Solids is null;

        for (var n = 0; n < tile.Rows; n++)
        {
            Load(n, isHomogeneous);
            if (n - predictLag is >= 0 and var middle)
                Predict(middle, n + 1, middle - updateLag + 1);
            if (n - predictLag - updateLag is >= 0 and var last && tile.Row(last) is var row && tile.Holds(row))
                Update(last, row);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Load(int n, bool isHomogeneous)
    {
        var (state, length) = (tile.Block.State, tile.Width + (2 * tile.Lead));
        var first = state.At(tile.Row(n)) - tile.Lead;
        if (!bench.Cells.Renew(n, isHomogeneous ? plateaus.Of(state, first, length) : Plateaus.None))
            return;
        var count = (nuint)Rows<T>.Padded(length);
        bench.Kernels.Primitives(ref *first, ref *bench.Cells[n], (nuint)state.Pitch, count, bench.Stride.Constants);
        if (tile.Pass.HasCorners)
            bench.Kernels.Potentials(ref *bench.Cells[n], count, bench.Stride.Constants);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Predict(int n, int nextRead, int nextWritten)
    {
        var (row, pass, block) = (tile.Row(n), tile.Pass, tile.Block);
        var (alongY, alongZ) = (tile.Outside(row, 1), tile.Outside(row, 2));
        if (alongY > pass.Rim.Y || alongZ > pass.Rim.Z || (alongY + alongZ > 1 && !pass.HasCorners))
            return;
        if (transport.RenewFaces(n))
        {
            Upcoming upcoming =
                new(block.State.At(tile.Row(nextRead)) - tile.Lead, block.Other.At(tile.Row(nextWritten)), block.Pitch);
            transport.Reconstruct(n, row, upcoming);
            transport.HalfStep(n, row, slow is null ? bench.Cells[n] : slow.HalfStep(n, row, transport));
        }

        transport.KeepMarks(n, row);
        if (pass.HasCorners)
            bench.Kernels.Potentials(
                ref *bench.Centres[n], (nuint)Rows<T>.Padded(tile.Width + (2 * tile.Lead)), bench.Stride.Constants);
        transport.Cross(n, row);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Update(int n, Cell row)
    {
        var (block, kernels, constants) = (tile.Block, bench.Kernels, bench.Stride.Constants);
        var (stride, count) = ((nuint)block.Pitch, (nuint)Rows<T>.Padded(tile.Width));
        double* old = block.State.At(row), next = block.Other.At(row);
        transport.Apply(n, old, next, slow?.Hoop(n));
        slow?.Diffuse(n, row, next);
        kernels.Clean(ref *next, stride, count, constants);
        if (slow?.Drive(row, old, next) == true)
            kernels.Clean(ref *next, stride, count, constants);
        block.KeepSolids(row, tile.Width);

        if (bench.Stride.IsLast)
            kernels.Survey(ref *next, ref *surveyor.Row, stride, count, constants);
        else
            kernels.Screen(ref *next, ref *surveyor.Row, stride, count, constants);
        surveyor.Count(block, row, tile.Width, next, surveyor.Row, bench.Stride.IsLast
            ? surveyor.Tally.Maxima.Length
            : 0);
    }
}
