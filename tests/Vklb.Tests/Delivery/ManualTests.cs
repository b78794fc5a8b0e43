using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;
using Vklb.Cli.Laws;

namespace Vklb.Tests.Delivery;

/// <summary>Compiles the C# that the manual shows, runs its cases, and follows its links.</summary>
public partial class ManualTests
{
    public static TheoryData<string> Pages => ["README.md",
        .. Directory.GetFiles(Path.Combine(Sandbox.Repository, "docs"), "*.md")
            .Select(path => $"docs/{Path.GetFileName(path)}")];

    [Theory]
    [MemberData(nameof(Pages))]
    public void WhatAPageShowsWorks(string page)
    {
        using var box = new Sandbox();
        var path = Path.Combine(Sandbox.Repository, page);
        var text = File.ReadAllText(path);
        foreach (var target in Link().Matches(text).Select(link => link.Groups[1].Value))
            Assert.True(Path.Exists(Path.Combine(Path.GetDirectoryName(path), target)), target);

        // A case may name the law or the data shown before it. Any other C# is a program, and any other TOML a
        // fragment.
        foreach (Match block in Fence().Matches(text))
        {
            var (language, code) = (block.Groups[1].Value, block.Groups[2].Value);
            if (language == "csharp" && code.Contains("[ConservationLaw"))
                box.Write($"{Assert.Single(Compiled.Laws(code)).GetType().Name}.cs", code);
            else if (language == "csharp")
                RunProgram(code);
            else if (language == "sh")
                box.Execute("sh", "-c", code).Succeeded();
            else if (language == "csv")
                box.Write(text[..block.Index].Split('`')[^2], code);
            else if (code.Contains("model = "))
                box.Run(box.Write("case.toml", code)).Succeeded();
        }
    }

    private static void RunProgram(string code)
    {
        var program = LawCompiler.Parse(("Program.cs", code));
        using var image = new MemoryStream();
        var result = program.WithOptions(program.Options.WithOutputKind(OutputKind.ConsoleApplication)).Emit(image);
        Assert.True(result.Success, string.Join('\n', result.Diagnostics));
        Assembly.Load(image.ToArray()).EntryPoint.Invoke(null, [Array.Empty<string>()]);
    }

    [GeneratedRegex(@"```(csharp|toml|sh|csv)\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex Fence();

    [GeneratedRegex(@"\]\((?!http|#)([^)#]+)")]
    private static partial Regex Link();
}
