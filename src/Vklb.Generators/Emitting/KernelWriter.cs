using Vklb.Generators.Algebra;
using Vklb.Generators.Deriving;

namespace Vklb.Generators.Emitting;

/// <summary>Writes the body of one kernel: its loop and its steps. What only parameters decide is worked out once for the row.</summary>
internal sealed class KernelWriter(CodeWriter code, Dialect dialect, Kernel kernel)
{
    private readonly ExpressionWriter values = new(code, dialect, [.. kernel.Steps.SelectMany(step => step.Roots)],
    [
        SeriesLoop.Coefficient,
        .. kernel.Steps.OfType<SeriesLoop>().SelectMany(loop => loop.Variables).Select(variable => variable.Name),
        .. kernel.Places.Select(place => place.Name),
    ]);

    public void Write()
    {
        Expr[] roots = [.. kernel.Steps.SelectMany(step => step.Roots)];
        if (roots.Length == 0)
            return;
        for (var i = 0; i < kernel.Places.Count; i++)
            code.Line($"ref var {kernel.Places[i].Name} = ref Unsafe.Add(ref input, places[{i}]);");
        values.Hoist(roots, Rate.PerRow);
        values.DeclareMemories();
        if (kernel.Steps.OfType<SeriesLoop>().Any())
            code.Line("var series = k.Series;");
        var (prefetched, p) = dialect.IsScalar ? ([], 0) : kernel.Prefetched;
        if (prefetched.Count > 0)
            code.Line($"var ahead = unchecked((nuint)({p} * k.RowsAhead * (nint)stride));");
        code.Block($"for (nuint i = 0; i < count; i += {dialect.Lanes})", () =>
        {
            foreach (var place in prefetched)
                code.Line($"Lanewise.Prefetch(ref {place.Code}, unchecked(ahead + {p} * i), {p * dialect.Lanes});");
            Write(kernel.Steps);
        });
    }

    private void Write(IEnumerable<Step> steps)
    {
        foreach (var step in steps)
        {
            if (step.Comment.Length > 0)
            {
                code.Gap();
                code.Line("// " + step.Comment);
            }

            switch (step)
            {
                case Store store: Write(store); break;
                case SeriesLoop loop: Write(loop); break;
                case Shortcut shortcut: Write(shortcut); break;
                default: values.Evaluate(step.Roots); break;
            }
        }
    }

    private void Write(Store store)
    {
        values.Evaluate(store.Overwrites ? store.Roots : []);
        foreach (var (place, row, value) in store.Writes)
            code.Line(dialect.Store(place.Code, row, values.Text(value)));
    }

    private void Write(SeriesLoop loop)
    {
        values.Hoist(loop.Variables.Select(variable => variable.Next), Rate.PerCell);
        foreach (var (name, first, _) in loop.Variables)
            code.Line($"var {name} = {values.Text(first)};");
        values.Block($"for (var term = {loop.FirstTerm}; term < series.Length; term++)", () =>
        {
            code.Line($"var {SeriesLoop.Coefficient} = {dialect.Broadcast("series[term]")};");
            var next = values.Evaluate(loop.Variables.Select(variable => variable.Next));
            for (var i = 0; i < next.Length; i++)
                code.Line($"{loop.Variables[i].Name} = {next[i]};");
        });
    }

    private void Write(Shortcut shortcut)
    {
        values.Block($"if ({values.Evaluate([shortcut.Value])[0]} == {dialect.Broadcast("1.0")})", () => Write(shortcut.Short));
        values.Block("else", () => Write(shortcut.Long));
    }
}
