using Vklb.Generators.Algebra;
using Vklb.Generators.Model;

namespace Vklb.Generators.Deriving.Limited;

/// <summary>Wave speeds that lie within flow ± spread.</summary>
/// <param name="Count">How many there are.</param>
internal sealed record Fan(Expr Flow, Expr Spread, int Count);

/// <summary>The wave speeds along one axis in terms of W: as the law declares them, or from the Jacobian.</summary>
internal sealed class Waves
{
    /// <summary>A parabola through three speeds can dip below |λ| at a fourth, unless it is bent this much less.</summary>
    private const double CautiousBend = 0.8;

    private readonly PrimitiveForm form;
    private readonly Expr[][] matrix;
    private readonly Graph graph;

    public Waves(SpecialisedLaw law, PrimitiveForm form, Quasilinear linear, int axis)
    {
        this.form = form;
        matrix = linear.Matrix;
        graph = law.Graph;
        var blocks = Blocks();
        var kind = form.Free.Length == 1 ? SpeedKind.None : law.Model.SpeedKind;
        Fan[] found = kind == SpeedKind.Eigenvalues ? Declared(law.Speeds(axis)) : [.. blocks.Select(OfBlock)];
        Fans = kind == SpeedKind.Bound ? [new(graph.Zero, form.InW(law.Speeds(axis)[0]).Abs(), 2)] : found;
        Middle = form.Normaliser.Simplify(found.Select(fan => (double)fan.Count / found.Sum(each => each.Count) * fan.Flow).Sum());
        BendShare = Math.Min(form.Free.Length, found.Distinct().Sum(fan => fan.Count)) <= 3 ? 1 : CautiousBend;
        Turning = [.. blocks.SelectMany(TurningSpeeds)];

        var merged = Fans.GroupBy(fan => fan.Flow, (flow, fans) => new Fan(flow, Widest(fans), 0)).ToArray();
        Low = merged.Select(fan => fan.Flow - fan.Spread).Aggregate(Vectors.Min);
        High = merged.Select(fan => fan.Flow + fan.Spread).Aggregate(Vectors.Max);
    }

    public Fan[] Fans { get; }

    public Expr Low { get; }

    /// <summary>The mean of the speeds.</summary>
    public Expr Middle { get; }

    public Expr High { get; }

    public double BendShare { get; }

    /// <summary>
    /// The speeds that may rise and fall again as their own variable goes one way, which is where a flux is not convex.
    /// </summary>
    public (int Variable, Expr Speed)[] Turning { get; }

    public static Expr Widest(IEnumerable<Fan> fans) => fans.Select(fan => fan.Spread).Distinct()
        .OrderBy(spread => spread.Is(0) ? 2 : spread.Calls("Sqrt") ? 0 : 1)
        .Aggregate((widest, spread) => spread.Is(0) ? widest : widest.Max(spread));

    /// <summary>Finds the pairs u ± c among the declared speeds.</summary>
    private Fan[] Declared(Expr[] speeds)
    {
        (Expr Flow, Expr Spread)? PairOf(Expr speed) =>
            speed.Op == Op.Subtract && speeds.Contains(speed[0] + speed[1]) ? (speed[0], speed[1])
            : speed.Op == Op.Negate && speeds.Contains(speed[0]) ? (graph.Zero, speed[0])
            : null;
        var pairs = speeds.Select(PairOf).OfType<(Expr Flow, Expr Spread)>().ToArray();
        return
        [
            .. pairs.Select(pair => new Fan(form.InW(pair.Flow), form.InW(pair.Spread).Abs(), 2)),
            .. speeds.Where(speed => PairOf(speed) is null && !pairs.Any(pair => speed == pair.Flow + pair.Spread))
                .Select(speed => new Fan(form.InW(speed), graph.Zero, 1)),
        ];
    }

    /// <summary>The sets of variables that all drive each other. The eigenvalues of A are those of these blocks.</summary>
    private int[][] Blocks()
    {
        var drives = matrix.Select((row, i) => row.Select((entry, j) => i == j || !entry.Is(0)).ToArray()).ToArray();
        foreach (var through in form.Free)
        {
            foreach (var row in drives.Where(row => row[through]))
            {
                foreach (var j in form.Free)
                    row[j] |= drives[through][j];
            }
        }

        return [.. form.Free.GroupBy(i => form.Free.First(j => drives[i][j] && drives[j][i])).Select(block => block.ToArray())];
    }

    /// <summary>Exact for one or two variables. For more, the mean ± a bound on the spectral radius of A − mean.</summary>
    private Fan OfBlock(int[] block)
    {
        var mean = form.Normaliser.Simplify(1.0 / block.Length * block.Select(i => matrix[i][i]).Sum());
        if (block.Length <= 2)
            return new(mean, block.Length == 1 ? graph.Zero : Radicand(block).Abs().Call("Sqrt"), block.Length);
        var shifted = block.SelectMany(_ => block, (i, j) => i == j ? form.Normaliser.Simplify(matrix[i][i] - mean) : matrix[i][j]);
        return new(mean, graph.Make(Op.Call, Functions.SpectralBound, [.. shifted]), block.Length);
    }

    /// <summary>λ = (a + d)/2 ± √(((a − d)/2)² + bc).</summary>
    private Expr Radicand(int[] block)
    {
        var (i, j) = (block[0], block[1]);
        var half = form.Normaliser.Simplify(0.5 * (matrix[i][i] - matrix[j][j]));
        return form.Normaliser.Simplify((half * half) + (matrix[i][j] * matrix[j][i]));
    }

    /// <summary>A lone variable's speed, or the square of a pair's speeds ±c, unless it is linear in a variable of its block.</summary>
    private IEnumerable<(int Variable, Expr Speed)> TurningSpeeds(int[] block)
    {
        if (block.Length > 2 || (block.Length == 2 && !OfBlock(block).Flow.Is(0)))
            return [];
        var speed = block.Length == 1 ? matrix[block[0]][block[0]] : Radicand(block);
        var step = graph.Leaf(Op.Input, 0, "step");
        bool IsLinear(Expr w) => form.Normaliser.AreEqual(speed.Replace([w], [w + step]) + speed.Replace([w], [w - step]), 2 * speed);
        return block.Where(j => !IsLinear(form.W[j])).Select(j => (j, speed));
    }
}
