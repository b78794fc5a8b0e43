namespace Vklb.Blocks;

/// <summary>What a scheme asks of the blocks.</summary>
/// <param name="Halo">How many cells a step reaches.</param>
/// <param name="Runs">The numbers in a cell: the law's variables, then any that the scheme keeps with them.</param>
/// <param name="Largest">The most cells of a block along x and y.</param>
internal sealed record BlockShape(int Halo, int Runs, (int X, int Y) Largest)
{
    /// <summary>How many copies of those numbers the scheme keeps in all.</summary>
    public int Copies { get; init; } = 2;

    /// <summary>Whether a row's first cell starts a cache line, and not the first cell of its halo.</summary>
    public bool AlignsInterior { get; init; }

    /// <summary>Whether the cells that wait for another rank get thin blocks of their own.</summary>
    public bool HasSkin { get; init; }
}
