using Vklb.Generators.Algebra;
using Vklb.Generators.Deriving;

namespace Vklb.Generators.Emitting;

/// <summary>
/// Writes the body of one kernel. A value gets a local if it is shared, named or long, and is computed in the
/// outermost loop that can: what only parameters decide is worked out once for the row.
/// </summary>
internal sealed class KernelWriter
{
    private const int LongestInline = 60;

    private readonly CodeWriter code;
    private readonly Dialect dialect;
    private readonly LocalNames names;
    private readonly ILookup<Expr, Expr> uses;
    private readonly Dictionary<Expr, string> locals = [];

    private KernelWriter(CodeWriter code, Dialect dialect, Kernel kernel)
    {
        (this.code, this.dialect) = (code, dialect);
        var roots = kernel.Steps.SelectMany(step => step.Roots).ToArray();
        uses = Expr.Reachable(roots).SelectMany(node => node.Operands).Concat(roots).ToLookup(node => node);
        var carried = kernel.Steps.OfType<SeriesLoop>().SelectMany(loop => loop.Variables).Select(variable => variable.Name);
        names = new([SeriesLoop.Coefficient, .. carried]);
    }

    public static void Write(CodeWriter code, Dialect dialect, Kernel kernel) => new KernelWriter(code, dialect, kernel).Body(kernel);

    private void Body(Kernel kernel)
    {
        if (uses.Count == 0)
            return;
        Hoist(kernel.Steps.SelectMany(step => step.Roots), Rate.PerRow);
        if (kernel.Steps.OfType<SeriesLoop>().Any())
            code.Line("var series = k.Series;");
        var prefetched = dialect.IsScalar ? 0 : kernel.PrefetchedRows;
        if (prefetched > 0)
            code.Line($"var ahead = unchecked((nuint)({prefetched} * k.RowsAhead * (nint)stride));");
        code.Block($"for (nuint i = 0; i < count; i += {dialect.Lanes})", () =>
        {
            if (prefetched > 0)
                code.Line($"Lanewise.Prefetch(ref input, unchecked(ahead + {prefetched} * i), {prefetched * dialect.Lanes});");
            if (prefetched > 0 && kernel.WritesState)
                code.Line($"Lanewise.Prefetch(ref output, unchecked(ahead + {prefetched} * i), {prefetched * dialect.Lanes});");
            foreach (var step in kernel.Steps)
            {
                code.Gap();
                if (step is Store store)
                    Write(store);
                else
                    Write((SeriesLoop)step);
            }
        });
    }

    private void Write(Store store)
    {
        code.Line("// " + store.Comment);
        for (var i = 0; i < store.Values.Count; i++)
            code.Line(dialect.Store(store.FirstRow + i, Text(store.Values[i])));
    }

    private void Write(SeriesLoop loop)
    {
        code.Line("// " + loop.Comment);
        Hoist(loop.Variables.Select(variable => variable.Next), Rate.PerCell);
        foreach (var (name, first, _) in loop.Variables)
            code.Line($"var {name} = {Text(first)};");
        var outside = locals.Keys.ToArray();
        code.Block("for (var term = 1; term < series.Length; term++)", () =>
        {
            code.Line($"var {SeriesLoop.Coefficient} = {dialect.Broadcast("series[term]")};");
            var next = loop.Variables.Select(variable => Local(variable.Next)).ToArray();
            for (var i = 0; i < next.Length; i++)
                code.Line($"{loop.Variables[i].Name} = {next[i]};");
        });
        foreach (var node in locals.Keys.Except(outside).ToArray())
            locals.Remove(node);
    }

    /// <summary>Gives a local to each value of at most the given rate that a faster-changing one needs.</summary>
    private void Hoist(IEnumerable<Expr> roots, Rate rate)
    {
        var needed = Expr.Reachable(roots).Where(node => node.Rate > rate).SelectMany(node => node.Operands).Concat(roots);
        foreach (var node in needed.Where(node => node.Rate <= rate && node.Op != Op.Constant).OrderBy(node => node.Id))
            Local(node);
    }

    private string Local(Expr node) => locals.TryGetValue(node, out var name) ? name : Declare(node, Spell(node));

    private string Declare(Expr node, string text)
    {
        var name = locals[node] = names.Fresh(node.Name);
        code.Line($"var {name} = {text};");
        return name;
    }

    private string Text(Expr node)
    {
        if (locals.TryGetValue(node, out var name))
            return name;
        var text = Spell(node);
        var isAtom = node.Op is Op.Constant or Op.True or Op.False or Op.Carried or Op.Final;
        return !isAtom && (node.Name is not null || uses[node].Count() > 1 || text.Length > LongestInline) ? Declare(node, text) : text;
    }

    private string Operand(Expr node)
    {
        var text = Text(node);
        var isInfix = node.Op switch
        {
            Op.Add or Op.Subtract => !node.Operands.Any(Fuses),
            Op.Difference or Op.Multiply or Op.Divide or Op.Negate or Op.And or Op.Or => true,
            Op.Less or Op.LessOrEqual or Op.Equal or Op.Select => dialect.IsScalar,
            _ => text[0] == '-',
        };
        return isInfix && !locals.ContainsKey(node) ? $"({text})" : text;
    }

    private bool Fuses(Expr node) => node.Op == Op.Multiply && uses[node].Count() == 1 && !locals.ContainsKey(node);

    private string Spell(Expr x) => x.Op switch
    {
        Op.Constant => dialect.Broadcast(Dialect.Literal(x.Value)),
        Op.True or Op.False => dialect.Truth(x.Op == Op.True),
        Op.Input => dialect.Load((int)x.Value, x.Label),
        Op.Uniform => dialect.Broadcast(x.Label!),
        Op.Carried or Op.Final => x.Label!,
        Op.Add when Fuses(x[1]) => dialect.MultiplyAdd(Text(x[1][0]), Text(x[1][1]), Text(x[0])),
        Op.Add when Fuses(x[0]) => dialect.MultiplyAdd(Text(x[0][0]), Text(x[0][1]), Text(x[1])),
        Op.Subtract when Fuses(x[1]) => dialect.MultiplyAdd("-" + Operand(x[1][0]), Text(x[1][1]), Text(x[0])),
        Op.Subtract when Fuses(x[0]) => dialect.MultiplyAdd(Text(x[0][0]), Text(x[0][1]), "-" + Operand(x[1])),
        Op.Add => $"{Operand(x[0])} + {Operand(x[1])}",
        Op.Subtract or Op.Difference => $"{Operand(x[0])} - {Operand(x[1])}",
        Op.Multiply => $"{Operand(x[0])} * {Operand(x[1])}",
        Op.Divide => $"{Operand(x[0])} / {Operand(x[1])}",
        Op.IntegerDivide => dialect.Call("Truncate", [$"{Operand(x[0])} / {Operand(x[1])}"]),
        Op.Negate => "-" + Operand(x[0]),
        Op.Call => dialect.Call(x.Label!, [.. x.Operands.Select(Text)]),
        _ => dialect.Logic(x.Op, [.. x.Operands.Select(Operand)]),
    };
}
