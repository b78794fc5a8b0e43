using Vklb.Cli.Cases;
using Vklb.Cli.Laws;
using Vklb.CodeGeneration;

namespace Vklb.Cli.Commands;

internal static class ListCommand
{
    public static void Execute(Terminal terminal)
    {
        static string Names(IEnumerable<Quantity> quantities) =>
            string.Join(", ", quantities.Select(quantity => quantity.Name));
        terminal.Table(
        [
            ["law", "conserved", "primitive", "parameters"],
            .. LawCatalog.BuiltIn.Select(law => law.Value().Describe() is var about
                ? new[] { law.Key, Names(about.Conserved), Names(about.Primitive), Names(about.Parameters) }
                : []),
        ]);
        terminal.Results.WriteLine();

        // The first line of a built-in case says what it is.
        terminal.Table(
        [
            ["case", "law", ""],
            .. CaseReader.BuiltIn.Select(file =>
                new[] { file.Stem, new Settings(file).Required("model").Text(),
                    file.ReadAll().Split('\n')[0].TrimStart('#', ' ') }),
        ]);
    }
}
