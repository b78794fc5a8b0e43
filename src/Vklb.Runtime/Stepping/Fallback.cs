using Vklb.Blocks;
using Vklb.Laws;

namespace Vklb.Stepping;

/// <summary>The first-order step of single cells, with Rusanov's populations (λU ± F)/(2ξ), which keep positive quantities so.</summary>
internal sealed unsafe class Fallback(Problem problem, Method method, Clock clock, PointMath math)
{
    /// <summary>Beside a dry cell λ = |u| to rounding, and without a margin λh − |q| could come out below zero.</summary>
    private const double SpeedMargin = 1 + (1.0 / 64);

    private readonly Law law = problem.Law;
    private readonly SourceStep? source = problem.Law.Description.HasSource ? new(problem.Law, clock) : null;
    private readonly double[] u = new double[problem.Law.Variables];
    private readonly double[] f = new double[problem.Law.Variables];
    private readonly List<(Block Block, Cell Cell, int Axis, int Direction)> replaced = [];

    /// <summary>Replaces both populations that cross the face of a fluid cell in a direction, −1 or 1, along an axis.</summary>
    public void ReplaceFace(Block block, Cell cell, int axis, int direction)
    {
        var (neighbour, outgoing) = (cell.Moved(axis, direction), (2 * axis) + (direction > 0 ? 0 : 1));
        Rusanov(block, cell, axis, direction);
        block.Populations[outgoing].Write(cell, f);
        if (block.IsSolid(neighbour))
            Mirror(axis);
        else
            Rusanov(block, neighbour, axis, -direction);
        block.Populations[outgoing ^ 1].Write(neighbour, f);
        replaced.Add((block, cell, axis, direction));
    }

    /// <summary>
    /// Once the new U is settled, puts equilibria on the replaced faces. Rusanov's populations hold another share of U,
    /// which the next step would take for a large excess.
    /// </summary>
    public void Settle()
    {
        foreach (var (block, cell, axis, direction) in replaced)
        {
            var (neighbour, incoming) = (cell.Moved(axis, direction), (2 * axis) + (direction > 0 ? 1 : 0));
            var isWall = block.IsSolid(neighbour);
            block.State.Read(isWall ? cell : neighbour, u);
            math.Equilibria(u, method.Equilibrium, clock.Constants).Slice((isWall ? incoming ^ 1 : incoming) * f.Length, f.Length)
                .CopyTo(f);
            if (isWall)
                Mirror(axis);
            block.Streamed[incoming].Write(cell, f);
        }

        replaced.Clear();
    }

    /// <summary>Streams one cell again. A cell that has fallen back gives up the characteristic boundary too.</summary>
    public void Restream(Block block, Cell cell, bool hasFallenBack)
    {
        block.State.Read(cell, u);
        var crossings = default(PerAxis<Crossing>);
        for (var axis = 0; axis < law.Dimensions; axis++)
        {
            var (up, down) = (2 * axis, (2 * axis) + 1);
            crossings[axis] = new(block.Streamed[up].At(cell), block.Populations[up].At(cell), block.Streamed[down].At(cell),
                block.Populations[down].At(cell));
        }

        for (var v = 0; v < u.Length; v++)
        {
            var loss = 0.0;
            for (var axis = 0; axis < law.Dimensions; axis++)
                loss += crossings[axis].Loss(v * block.Pitch);
            u[v] -= loss;
        }

        block.Other.Write(cell, u);
        foreach (var side in block.Sides)
        {
            if (!hasFallenBack && side is { Kind: BoundaryKind.Outflow } && cell[side.Axis] == side.Last)
                Outflow.Apply(block, side, cell, 1, crossings[side.Axis], block.Other.At(cell), 0);
        }

        source?.Apply(block, cell, problem.Grid);
    }

    /// <summary>The sweep's tests of a new state's speed, on one cell.</summary>
    public bool IsSuspect(Block block, Cell cell)
    {
        block.State.Read(cell, u);
        block.Other.Read(cell, f);
        var speed = math.Survey(f)[0];
        return SpeedLimits.Of(law, method, clock).Rejects(speed, f[Math.Max(law.Mass, 0)])
            || (law.CanDry && speed == 0 && !u.AsSpan().SequenceEqual(f));
    }

    private void Mirror(int axis)
    {
        for (var v = 0; v < f.Length; v++)
            f[v] *= law.Mirrors[axis][v];
    }

    private void Rusanov(Block block, Cell sender, int axis, int direction)
    {
        block.State.Read(sender, u);
        var speed = Math.Max(SpeedMargin * math.Speed(u, axis, clock.Constants), clock.HiddenSpeed);
        law.Kernels.Flux(axis, ref u[0], ref f[0], 1, 1, clock.Constants);
        for (var v = 0; v < f.Length; v++)
            f[v] = ((speed * u[v]) + (direction * f[v])) * clock.Constants.HalfInverseLatticeSpeed;
    }
}
