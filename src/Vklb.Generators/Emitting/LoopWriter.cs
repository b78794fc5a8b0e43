using Vklb.Generators.Algebra;

namespace Vklb.Generators.Emitting;

/// <summary>
/// Writes a loop of the law's. It turns while any lane goes on, and a lane that has ended keeps its values, so a cell's
/// bits do not depend on its neighbours.
/// </summary>
internal sealed class LoopWriter(CodeWriter code, Dialect dialect, LocalNames names)
{
    /// <summary>
    /// Writes as much of a loop as some of its variables need, and gives their names by their numbers.
    /// </summary>
    public Dictionary<int, string> Write(Expr run, int[] wanted, ExpressionWriter outside)
    {
        var loop = run.Graph.LoopOf(run);
        var body = loop.Open(new Graph());

        // The body is settled whole, so that it rounds alike whatever is wanted of it.
        body = body.Select(Rounding.Settle(body.Roots));
        var slots = body.Needs(wanted).ToDictionary(slot => slot, slot => slot < body.Next.Length
            ? Declare(body.Slots[slot].Name, outside.Text(run[slot]))
            : outside.Evaluate([run[slot]])[0]);
        int[] variables = [.. slots.Keys.Where(slot => slot < body.Next.Length)];

        Expr[] roots = [body.GoesOn.Named("goesOn"), .. variables.Select(variable => body.Next[variable])];
        var place = Expr.Rewrite(roots, (node, _) =>
            node.Op == Op.Input ? node.Graph.Leaf(Op.Final, label: slots[(int)node.Value]) : null);
        var turn = names.Fresh("turn");
        code.Block($"for (var {turn} = 0; {turn} < {Loop.MostTurns}; {turn}++)",
            () => Turn([.. roots.Select(place)], [.. variables.Select(variable => slots[variable])]));
        return slots;
    }

    private void Turn(Expr[] roots, string[] variables)
    {
        var inside = new ExpressionWriter(code, dialect, roots, names);
        var goesOn = inside.Evaluate([roots[0]])[0];
        code.Line($"if ({dialect.Nowhere(goesOn)}) break;");
        var next = inside.Evaluate(roots.Skip(1));
        foreach (var (variable, value) in variables.Zip(next, (variable, value) => (variable, value)))
            code.Line(
                $"{variable} = {(dialect.IsScalar ? value : dialect.Logic(Op.Select, [goesOn, value, variable]))};");
    }

    private string Declare(string? hint, string value)
    {
        var name = names.Fresh(hint);
        code.Line($"var {name} = {value};");
        return name;
    }
}
