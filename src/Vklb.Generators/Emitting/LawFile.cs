using Microsoft.CodeAnalysis.CSharp;
using Vklb.Generators.Model;

namespace Vklb.Generators.Emitting;

/// <summary>The generated part of a law's class. It implements one interface explicitly, and so adds no name that could collide.</summary>
internal static class LawFile
{
    private const string Contract = KernelFile.Contract;
    private const string Law = "global::Vklb.IConservationLaw";

    public static string Write(LawModel law, Target target)
    {
        var code = new CodeWriter();
        void Declare(int depth)
        {
            if (depth < law.Place.Declarations.Count - 1)
                code.Block(law.Place.Declarations[depth], () => Declare(depth + 1));
            else
                code.Block($"{law.Place.Declarations[depth]} : {Law}<{law.StateType}>", () => Members(code, law, target));
        }

        if (law.Place.Namespace is { } space)
        {
            code.Line($"namespace {space};");
            code.Gap();
        }

        Declare(0);
        return code.ToString();
    }

    private static void Members(CodeWriter code, LawModel law, Target target)
    {
        code.Block($"{Contract}.LawDescription {Law}.Describe() => new()", () => Description(code, law), "};");
        code.Gap();
        code.Block($"{Contract}.RowKernels {Law}.CreateKernels(int dimensions, int lanes) => (dimensions, lanes) switch", () =>
        {
            foreach (var (dimensions, dialect) in KernelFile.Classes(target))
                code.Line($"({dimensions}, {dialect.Lanes}) => new global::{KernelFile.Namespace(law)}.{KernelFile.ClassName(dialect, dimensions)}(),");
            code.Line("_ => throw new global::System.ArgumentOutOfRangeException(nameof(lanes)),");
        }, "};");
        code.Gap();
        code.Block($"void {Law}.SetGridMaxima(global::System.ReadOnlySpan<double> values)", () =>
        {
            for (var i = 0; i < law.GridMaxima.Count; i++)
                code.Line($"this.{LocalNames.Escape(law.GridMaxima[i].Member)} = values[{i}];");
        });
        code.Gap();
        code.Block($"void {Law}<{law.StateType}>.Pack({law.StateType} state, global::System.Span<double> values)", () =>
        {
            foreach (var (number, i) in Numbers(law.Conserved, "state.").Select((number, i) => (number, i)))
                code.Line($"values[{i}] = {number};");
        });
        code.Gap();
        var next = 0;
        var arguments = law.Conserved.Select(quantity =>
            quantity.IsVector ? $"new global::Vklb.Vec(values[{next++}], values[{next++}], values[{next++}])" : $"values[{next++}]");
        code.Line($"{law.StateType} {Law}<{law.StateType}>.Unpack(global::System.ReadOnlySpan<double> values) =>");
        code.Line($"    new({string.Join(", ", arguments)});");
    }

    private static void Description(CodeWriter code, LawModel law)
    {
        void List(string name, IEnumerable<Quantity> quantities) => code.Block($"{name} = new {Contract}.Quantity[]", () =>
        {
            foreach (var quantity in quantities)
            {
                var traits = quantity.Traits.ToString().Split(',').Select(trait => $"{Contract}.Traits.{trait.Trim()}");
                code.Line($"new({SymbolDisplay.FormatLiteral(quantity.Name, quote: true)}, {string.Join(" | ", traits)}),");
            }
        }, "},");

        code.Line($"Contract = {Generators.Contract.Version},");
        code.Line($"Name = {SymbolDisplay.FormatLiteral(law.Place.Name, quote: true)},");
        if (law.Equilibrium is { } named)
            code.Line($"Equilibrium = (global::Vklb.Equilibrium)({named.ToString(System.Globalization.CultureInfo.InvariantCulture)}),");
        List("Conserved", law.Conserved);
        List("Derived", law.Derived);
        List("Primitive", law.Primitive);
        List("Parameters", law.Parameters);
        code.Line($"ParameterValues = new double[] {{ {string.Join(", ", Numbers(law.Parameters.Concat(law.GridMaxima), ""))} }},");
        code.Line($"GridMaxima = {law.GridMaxima.Count},");
        code.Line($"WaveSpeeds = {(law.SpeedKind == SpeedKind.Eigenvalues ? law.Formulas.Speeds.Count : 0)},");
        code.Line($"HasMaxSpeed = {(law.SpeedKind == SpeedKind.Bound ? "true" : "false")},");
        List("Gradients", law.Gradients);
        code.Line($"HasProduct = {(law.Formulas.Product.Count > 0 ? "true" : "false")},");
        code.Line($"HasDiffusion = {(law.Formulas.Diffusion.Count > 0 ? "true" : "false")},");
        code.Line($"HasSource = {(law.Formulas.Source.Count > 0 ? "true" : "false")},");
    }

    private static IEnumerable<string> Numbers(IEnumerable<Quantity> quantities, string owner) => quantities.SelectMany(quantity =>
        owner + LocalNames.Escape(quantity.Member) is var member && quantity.IsVector
            ? new[] { member + ".X", member + ".Y", member + ".Z" }
            : [member]);
}
