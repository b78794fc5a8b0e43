using Vklb.Cli.Laws;
using Vklb.Generators.Algebra;
using Vklb.Generators.Deriving;
using Vklb.Generators.Model;
using Vklb.Stepping;

namespace Vklb.Cli.Commands;

internal static class ExplainCommand
{
    public static void Execute(string name, int dimensions, bool latex, bool code, Terminal terminal)
    {
        if (dimensions is < 1 or > 3)
            throw new InputException("--dimensions must be 1, 2 or 3");
        if (latex && code)
            throw new InputException("--latex and --code cannot be used together");
        var file = LawCatalog.Source(new("model", name, "explain"), new("case.toml"));
        if (code)
        {
            foreach (var (part, text) in LawCompiler.Code(file, new(dimensions, Requirements.Lanes(new(null, null)))))
                terminal.Results.Write($"// {part}\n{text}\n");
            return;
        }

        var (model, remarks) = LawCompiler.Model(file);
        Show(new(model, dimensions), latex, terminal.Results);
        Array.ForEach(remarks, remark => terminal.Messages.WriteLine($"note: {remark}"));
    }

    private static void Show(SpecialisedLaw law, bool latex, TextWriter results)
    {
        var (notation, sections) = (new Notation(latex), new List<(string Title, (string Name, string Formula)[] Lines)>());
        string[] parameters = [.. law.Model.Parameters.Concat(law.Model.GridMaxima).SelectMany(each => each.Components)];
        notation.Reserve(law.Names.Concat(parameters));

        string Of(string symbol, params string[] indices) =>
            latex ? $"{symbol}[{string.Join(", ", indices.Select(notation.Symbol))}]" : $"{symbol}[{string.Join(", ", indices)}]";
        void Add(string title, IEnumerable<(string Name, Expr Value)> lines) =>
            sections.Add((title, [.. lines.Select(line => (line.Name, notation.Write(line.Value)))]));

        foreach (var axis in law.Axes)
        {
            var (along, flux, p) = ("xyz"[axis], law.Flux(axis), law.Names.Length);
            Add($"Flux along {along}", flux.Select((f, v) => (Of("F", law.Names[v]), f)));
            Add($"Jacobian along {along} (entries left out are 0)",
                Derivative.Jacobian(flux).Select((entry, i) => (Name: Of("A", law.Names[i / p], law.Names[i % p]), Value: entry))
                    .Where(line => !line.Value.Is(0)));
            var terms = WaveSpeeds.Terms(law, axis).ToArray();
            var origin = law.Model.SpeedKind != SpeedKind.None ? "declared" : terms.Length > 0
                ? "derived from the Jacobian"
                : "bounded at run time by a root of the trace of a power of the Jacobian";
            Add($"Wave speeds along {along}: {origin}",
            [
                .. law.Speeds(axis).Where(_ => law.Model.SpeedKind == SpeedKind.Eigenvalues)
                    .Select((speed, i) => ($"{notation.Symbol("lambda")}_{(latex ? $"{{{i + 1}}}" : $"{i + 1}")}", speed)),
                .. terms.Take(1).Select(_ => (notation.Symbol("largest"), WaveSpeeds.Largest(law.Graph, terms))),
            ]);
        }

        if (law.Source.Length > 0)
            Add("Source", law.Source.Select((s, v) => (Of("S", law.Names[v]), s)));
        if (notation.Definitions.Count > 0)
            sections.Add(("Where", [.. notation.Definitions]));

        string List(string title, IEnumerable<string> names) =>
            $"{title}: {string.Join(", ", names.Select(each => latex ? $"${notation.Symbol(each)}$" : each).DefaultIfEmpty("none"))}";
        results.WriteLine($"{(latex ? law.Model.Place.Name.Replace("_", "\\_") : law.Model.Place.Name)} in {law.Dimensions}D\n");
        results.WriteLine($"{List("Variables", law.Names)}\n\n{List("Parameters", parameters)}");
        foreach (var (title, lines) in sections)
        {
            results.WriteLine($"\n{title}");
            var body = lines.Select(line => $"  {line.Name} {(latex ? "&=" : "=")} {line.Formula}");
            if (lines.Length > 0)
                results.WriteLine(latex ? $"\\begin{{align*}}\n{string.Join(" \\\\\n", body)}\n\\end{{align*}}" : string.Join('\n', body));
        }
    }
}
