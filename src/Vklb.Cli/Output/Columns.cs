using System.Runtime.CompilerServices;
using Vklb.Blocks;
using Vklb.Stepping;

namespace Vklb.Cli.Output;

/// <summary>Streams chosen columns, conserved or derived, out of a run a cell at a time.</summary>
internal static class Columns
{
    /// <summary>Shows rank 0 each cell of a box. Every rank must call it.</summary>
    public static void Visit(Solver solver, Box box, int[] columns, Action<Cell, ReadOnlySpan<double>> take) =>
        solver.Visit(box, Expanding(solver, columns, take));

    public static RunVisitor Expanding(Solver solver, int[] columns, Action<Cell, ReadOnlySpan<double>> take)
    {
        var law = solver.Problem.Law;
        double[] all = new double[law.Columns.Length], chosen = new double[columns.Length];
        return [MethodImpl(MethodImplOptions.AggressiveOptimization)] (first, count, states) =>
        {
            for (var i = 0; i < count; i++)
            {
                law.Expand(states.Slice(i * law.Variables, law.Variables), all);
                for (var c = 0; c < columns.Length; c++)
                    chosen[c] = all[columns[c]];
                take(first.Moved(0, i), chosen);
            }
        };
    }
}
