using System.Text.RegularExpressions;
using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;
using Vklb.Cli.Input;

namespace Vklb.Cli.Cases;

/// <summary>Flattens TOML into settings that remember their lines.</summary>
internal static partial class Toml
{
    /// <param name="text">The document.</param>
    /// <param name="place">Names a line, counted from 1, for messages.</param>
    public static List<Setting> Read(string text, Func<int, string> place)
    {
        var document = Parse(text, place);
        var settings = new List<Setting>();
        void Add(string prefix, KeyValueSyntax pair)
        {
            var (key, at) = (prefix + Key(pair.Key!), place(pair.Key!.Span.Start.Line + 1));
            settings.Add(new(key, pair.Value is InlineTableSyntax ? null : Value(pair.Value), at));
            foreach (var item in (pair.Value as InlineTableSyntax)?.Items ?? [])
                Add(key + ".", item.KeyValue!);
        }

        foreach (var pair in document.KeyValues)
            Add("", pair);
        foreach (var table in document.Tables)
        {
            settings.Add(new(Key(table.Name!), null, place(table.Name!.Span.Start.Line + 1)));
            if (table is TableArraySyntax)
                throw settings[^1].Fault("a section takes single brackets");
            foreach (var pair in table.Items)
                Add(Key(table.Name) + ".", pair);
        }

        return settings;
    }

    private static DocumentSyntax Parse(string text, Func<int, string> place)
    {
        // TOML is stricter than people are: about True, no-break spaces, and keys such as ρ.
        text = Truth().Replace(text.Replace('\u00A0', ' '), word => word.Value.ToLowerInvariant());
        text = ForeignKey().Replace(text, "\"$0\"");
        try
        {
            var document = SyntaxParser.Parse(text, "", validate: false);
            if (document.Diagnostics.FirstOrDefault(found =>
                found.Kind == DiagnosticMessageKind.Error) is not { } error)
                return document;
            var lines = text.Split('\n');
            var line = Math.Clamp(error.Span.Start.Line, 0, lines.Length - 1);
            throw new InputException(
                $"{place(line + 1)}: {Spelling.Quote(lines[line].Trim())} is not valid TOML: {error.Message.ReplaceLineEndings(" ")}");
        }
        catch (TomlException error)
        {
            throw new InputException(
                $"{place(error.Line ?? 1)}: not valid TOML: {error.Message.ReplaceLineEndings(" ")}");
        }
    }

    private static string Key(KeySyntax key) => string.Join('.', key.DotKeys.Select(item => item.Key).Prepend(key.Key)
        .Select(part =>
            Spelling.Normal((part as BareKeySyntax)?.Key?.Text ?? (part as StringValueSyntax)?.Value ?? "")));

    private static object Value(ValueSyntax? value) => value switch
    {
        StringValueSyntax text => text.Value ?? "",
        IntegerValueSyntax whole => (double)whole.Value,
        FloatValueSyntax real => real.Value,
        BooleanValueSyntax truth => truth.Value,
        ArraySyntax list => list.Items.Select(item => Value(item.Value)).ToArray(),
        _ => new object(),
    };

    [GeneratedRegex(@"(?<==[ \t]*)(?i:true|false)(?=[ \t]*(#|$))", RegexOptions.Multiline)]
    private static partial Regex Truth();

    [GeneratedRegex(@"(?<=(^|[{,])[ \t]{0,64})(?=\w*[^\x00-\x7F])\w+(?=[ \t]*=[^=])", RegexOptions.Multiline)]
    private static partial Regex ForeignKey();
}
