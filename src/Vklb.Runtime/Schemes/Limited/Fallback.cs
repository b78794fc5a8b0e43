using System.Runtime.InteropServices;
using Vklb.Blocks;
using Vklb.Stepping;

namespace Vklb.Schemes.Limited;

/// <summary>The faces of a block that take first-order flows, each known by the cell above it.</summary>
internal sealed class FallenFaces
{
    private readonly Dictionary<(int Axis, int Y, int Z), List<int>> rows = [];

    /// <summary>The small boxes of the block, by their lower corners, that must be stepped again.</summary>
    public HashSet<Cell> Patches { get; } = [];

    /// <summary>The x of those below a row along an axis; null if there are none.</summary>
    public List<int>? Along(int axis, Cell row) => rows.GetValueOrDefault((axis, row.Y, row.Z));

    public void Add(int axis, Cell above) =>
        (CollectionsMarshal.GetValueRefOrAddDefault(rows, (axis, above.Y, above.Z), out _) ??= []).Add(above.X);

    public void Clear() => rows.Clear();
}

/// <summary>
/// Mends the few cells that a pass has rejected. Each round, every rank learns all the newly rejected cells, gives
/// their faces Rusanov's flows, and sweeps the patches around them again. The rounds do not depend on how the grid is
/// cut.
/// </summary>
internal sealed class Fallback
{
    private static readonly Cell Patch = new(2 * Block.WidestVector, 4, 4);

    private readonly Workspace run;
    private readonly Census census;
    private readonly FallenFaces[] faces;
    private readonly HashSet<Cell> fallen = [];
    private readonly List<Cell> fresh = [];
    private readonly Action<int> sweepAgain;
    private readonly double[] u;

    public Fallback(Workspace run, Census census, Sweep[] sweeps)
    {
        this.run = run;
        this.census = census;
        u = new double[run.Law.Variables];
        faces = [.. run.Domain.Blocks.Select(_ => new FallenFaces())];
        sweepAgain = run.Team.Job((worker, block) =>
        {
            foreach (var corner in faces[block.Ordinal].Patches)
            {
                var left = block.Size - corner;
                var size = new Cell(Math.Min(Patch.X, left.X), Math.Min(Patch.Y, left.Y), Math.Min(Patch.Z, left.Z));
                sweeps[worker].Run(block, new(corner, size), faces[block.Ordinal]);
            }

            faces[block.Ordinal].Patches.Clear();
        });
    }

    /// <summary>This rank's cells that the last run left inadmissible.</summary>
    public List<Cell> Lost { get; } = [];

    /// <summary>
    /// Starts from the cells that the census has rejected. Returns whether every rank's are now admissible.
    /// </summary>
    public bool Run(Pass pass)
    {
        fallen.Clear();
        Array.ForEach(faces, each => each.Clear());
        while (Spread(pass))
            census.Take(sweepAgain);

        Lost.Clear();
        foreach (var cell in fallen)
        {
            if (run.Domain.BlockOf(cell) is not { } block)
                continue;
            block.Other.Read(cell - block.Cells.Lower, u);
            if (census.Survey(u)[0] == double.PositiveInfinity)
                Lost.Add(cell);
        }

        Span<double> lost = [Lost.Count];
        run.Domain.Ranks.Max(lost);
        return lost[0] == 0;
    }

    /// <summary>
    /// Marks the faces of the cells that any rank has newly rejected, and returns whether there are any.
    /// </summary>
    private bool Spread(Pass pass)
    {
        fresh.Clear();
        foreach (var cell in census.Rejected)
        {
            if (!fallen.Contains(cell))
                fresh.Add(cell);
        }

        var all = run.Domain.Ranks.Gather<Cell>(CollectionsMarshal.AsSpan(fresh));
        run.Repairs.CountFallback(all.Length);
        foreach (var cell in all)
        {
            fallen.Add(cell);
            foreach (var axis in pass.Axes)
            {
                MarkFace(cell, axis, -1);
                MarkFace(cell, axis, 1);
            }
        }

        return !all.IsEmpty;
    }

    /// <summary>The two cells of a face may lie in different blocks, each of which has that face.</summary>
    private void MarkFace(Cell cell, int axis, int direction)
    {
        Mark(cell, axis, direction);
        if (cell.Moved(axis, direction) is var neighbour
            && (run.Domain.Periodic[axis] || run.Domain.Cells.Contains(neighbour)))
            Mark(run.Domain.Image(neighbour), axis, -direction);
    }

    private void Mark(Cell cell, int axis, int direction)
    {
        if (run.Domain.BlockOf(cell) is not { } block)
            return;
        var local = cell - block.Cells.Lower;
        faces[block.Ordinal].Add(axis, local.Moved(axis, Math.Max(direction, 0)));
        faces[block.Ordinal].Patches.Add(local - new Cell(local.X % Patch.X, local.Y % Patch.Y, local.Z % Patch.Z));
    }
}
