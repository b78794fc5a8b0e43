using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Vklb.Generators.Deriving;
using Vklb.Generators.Diagnostics;
using Vklb.Generators.Emitting;
using Vklb.Generators.Model;
using Vklb.Generators.Reading;

namespace Vklb.Generators;

/// <summary>
/// Turns each <c>[ConservationLaw]</c> into kernels. Reading needs the compilation and is cheap. Deriving and
/// emitting are costly, see only the <see cref="LawModel"/>, and so run again only when a formula has changed.
/// </summary>
[Generator(LanguageNames.CSharp)]
internal sealed class LawGenerator : IIncrementalGenerator
{
    public const string LawAttribute = "Vklb.ConservationLawAttribute";
    public const string EmitStep = "Emit";

    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        var laws = context.SyntaxProvider.ForAttributeWithMetadataName(LawAttribute, (node, _) => node is TypeDeclarationSyntax, Read);
        context.RegisterSourceOutput(laws.Where(law => law.Fault is not null), (output, law) => output.ReportDiagnostic(law.Fault!));

        var files = laws.Where(law => law.Model is not null).Select((law, _) => law.Model!).Select(Emit).WithTrackingName(EmitStep);
        context.RegisterSourceOutput(files, (output, sources) =>
        {
            foreach (var (name, text) in sources)
                output.AddSource(name, text);
        });
    }

    private static (LawModel? Model, Diagnostic? Fault) Read(GeneratorAttributeSyntaxContext context, CancellationToken cancellation)
    {
        var law = (INamedTypeSymbol)context.TargetSymbol;
        try
        {
            // The attribute on a second part of the class is the compiler's to report.
            var first = law.Attribute("ConservationLaw")?.ApplicationSyntaxReference;
            var isFirst = first?.SyntaxTree == context.TargetNode.SyntaxTree && context.TargetNode.Span.Contains(first.Span);
            return (isFirst ? LawReader.Read(law, context.SemanticModel.Compilation, cancellation) : null, null);
        }
        catch (Refusal refusal)
        {
            return (null, refusal.Diagnostic);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            return (null, new Refusal(Rules.Unsupported, law, $"something in this class ({error.Message})").Diagnostic);
        }
    }

    private static EquatableArray<(string Name, string Text)> Emit(LawModel law, CancellationToken cancellation)
    {
        var sets = Enumerable.Range(1, 3).Select(dimensions => new KernelSet(new SpecialisedLaw(law, dimensions))).ToArray();
        var files = new List<(string, string)> { ($"{law.Place.UniqueName}.g.cs", LawFile.Write(law)) };
        foreach (var dialect in Dialect.All)
        {
            cancellation.ThrowIfCancellationRequested();
            files.Add(($"{law.Place.UniqueName}.{dialect.Name}.g.cs", KernelFile.Write(law, sets, dialect)));
        }

        return files.ToEquatable();
    }
}
