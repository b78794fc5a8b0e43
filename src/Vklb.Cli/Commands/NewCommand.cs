using System.Text.RegularExpressions;
using Vklb.Cli.Input;

namespace Vklb.Cli.Commands;

internal static partial class NewCommand
{
    /// <summary>Names that the template itself uses, which its class cannot have.</summary>
    private static readonly string[] Taken = ["State", "Flux", "Speed", "Vec", "Vklb"];

    public static void Execute(string given, Terminal terminal)
    {
        var (folder, name) = (Path.GetDirectoryName(given) ?? "", Path.GetFileName(given));
        if (!ValidName().IsMatch(name))
            throw new InputException(
                $"{Spelling.Quote(name)} cannot name a law: start with a letter, and go on with letters, digits, '-' or '_'");
        var type = string.Concat(
            name.Split('-', '_').Where(word => word != "").Select(word => char.ToUpperInvariant(word[0]) + word[1..]));
        type += Taken.Contains(type) ? "Law" : "";

        (string Path, string Template)[] files = [(Path.Combine(folder, $"{type}.cs"), "NewLaw.txt"),
            (Path.Combine(folder, $"{name}.toml"), "NewCase.txt")];
        if (files.FirstOrDefault(file => Path.Exists(file.Path)).Path is { } existing)
            throw new InputException($"{existing} already exists; choose another name, or move it away");
        Directory.CreateDirectory(folder == "" ? "." : folder);
        foreach (var (path, template) in files)
            File.WriteAllText(path, new InputFile(template, IsBuiltIn: true).ReadAll().Replace("$NAME", type));
        terminal.Results.WriteLine(
            $"Wrote {files[0].Path} and {files[1].Path}. Run them with:\n  vklb run {files[1].Path}");
    }

    [GeneratedRegex(@"^\p{L}[\p{L}0-9_-]{0,99}\z")]
    private static partial Regex ValidName();
}
