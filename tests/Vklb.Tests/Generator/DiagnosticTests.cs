using Microsoft.CodeAnalysis;
using Vklb.Generators.Diagnostics;

namespace Vklb.Tests.Generator;

public class DiagnosticTests
{
    private static readonly string Plain = Compiled.Scalar("u.V");

    /// <summary>The id, the text that the diagnostic must lie on, and the law.</summary>
    public static TheoryData<string, string, string> Faults => new()
    {
        { "VKLB001", "Law", Plain.Replace("partial ", "") },
        { "VKLB001", "Law", Plain.Replace("class Law", "class Law<T>") },
        { "VKLB001", "Law", Plain.Replace("public partial", "file partial") },
        { "VKLB001", "Outer", $"class Outer {{ {Plain} }}" },
        { "VKLB002", "Law", Plain.Replace("[Flux]", "") },
        { "VKLB002", "Law", Plain.Replace("[Conserved]", "") },
        { "VKLB003", "Again", Compiled.Scalar("u.V", "[Flux] State Again(State u, Vec n) => u;") },
        { "VKLB004", "Flux", Plain.Replace(", Vec n", "") },
        { "VKLB004", "V", Plain.Replace("double V", "int V") },
        { "VKLB004", "V", Plain.Replace("double V", "[Axial] double V") },
        { "VKLB004", "S", Compiled.Scalar("u.V", "[WaveSpeeds] double[] S(State u, Vec n) => [];") },
        { "VKLB005", "for (;;) x *= x;", Compiled.Scalar("F(u.V)", "double F(double x) { for (;;) x *= x; }") },
        { "VKLB005", "u.V switch { > 0 => 1.0, _ => 0.0 }", Compiled.Scalar("u.V switch { > 0 => 1.0, _ => 0.0 }") },
        { "VKLB005", "(float)u.V", Compiled.Scalar("(float)u.V") },
        { "VKLB005", "Math.BitIncrement(u.V)", Compiled.Scalar("Math.BitIncrement(u.V)") },
        { "VKLB005", "y", Compiled.Scalar("F(u.V)", "double F(double x) { var y = x; double G() { y = 2; return x; } return G() + y; }") },
        { "VKLB006", "Environment.TickCount", Compiled.Scalar("u.V * Environment.TickCount") },
        { "VKLB006", "Convert.ToDouble(u.V)", Compiled.Scalar("Convert.ToDouble(u.V)") },
        { "VKLB007", "F(x / 2)", Compiled.Scalar("F(u.V)", "double F(double x) => x < 1 ? x : G(x); double G(double x) => F(x / 2);") },
        { "VKLB008", "missing", Compiled.Scalar("F(u.V)", "double F(double x) => missing;") },
        { "VKLB009", "T", Compiled.Scalar("u.V", "[Parameter] public double T { get; init; }") },
        { "VKLB009", "v", Compiled.Scalar("u.V", "[Derived] public double v(State u) => 1;") },
        { "VKLB009", "FlowX", Compiled.Scalar("u.V", "[Parameter] public Vec Flow { get; init; } [Parameter] public double FlowX { get; init; }") },
        { "VKLB010", "", Compiled.Scalar("F40(u.V)", Nested("F{0}(Math.Sin(x)) + F{0}(Math.Cos(x))")) },
        { "VKLB010", "", Compiled.Scalar(string.Join(" + ", Enumerable.Repeat("u.V", 2000))) },
        { "VKLB011", "Rate", Compiled.Scalar("Rate * u.V", "public double Rate { get; set; }") },
        { "VKLB011", "rate", Compiled.Scalar("rate * u.V", "readonly double rate = 1; public Law() => rate = 2;") },
        { "VKLB012", "Top", Compiled.Scalar("u.V", "[GridMaximum(\"None\")] public double Top { get; set; }") },
        { "VKLB012", "Top", Compiled.Scalar("u.V", "[GridMaximum(nameof(F))] public double Top { get; set; } double F(State u, Vec n) => Top;") },
    };

    /// <summary>Forty helpers that each call the last twice.</summary>
    internal static string Nested(string body) =>
        "double F0(double x) => x;"
            + string.Concat(Enumerable.Range(0, 40).Select(i => $"double F{i + 1}(double x) => {body.Replace("{0}", $"{i}")};"));

    [Theory]
    [MemberData(nameof(Faults))]
    public void AFaultGivesOneDiagnosticAtItsPlace(string id, string place, string law)
    {
        var result = Compiled.Generate(law).GetRunResult();
        var found = Assert.Single(result.Diagnostics);
        Assert.Equal(id, found.Id);
        Assert.True(found.Location.IsInSource);
        if (place != "")
            Assert.Equal(place, law.Substring(found.Location.SourceSpan.Start, found.Location.SourceSpan.Length));
        Assert.Empty(result.GeneratedTrees);
    }

    [Fact]
    public void EveryDiagnosticIsTestedAndDocumented()
    {
        var manual = File.ReadAllText(Path.Combine(Sandbox.Repository, "docs", "language.md"));
        Assert.All(typeof(Rules).GetFields().Select(field => ((DiagnosticDescriptor)field.GetValue(null)).Id), id =>
        {
            Assert.Contains($"| {id} |", manual);
            Assert.Contains(Faults, row => (string)row[0] == id);
        });
    }

    /// <summary>An editor runs the generator on every half-typed state of a file.</summary>
    [Fact]
    public void TheGeneratorNeverThrowsOnBrokenCode()
    {
        var law = File.ReadAllText(Path.Combine(Sandbox.Repository, "examples", "blood-flow", "BloodFlow.cs"));
        CsCheck.Gen.Select(CsCheck.Gen.Int[100, law.Length - 12], CsCheck.Gen.Int[1, 10]).Always(120, cut =>
        {
            var result = Compiled.Generate(law.Remove(cut.Item1, cut.Item2)).GetRunResult();
            Assert.Null(result.Results[0].Exception);
            Assert.InRange(result.Diagnostics.Length, 0, 1);
        });
    }
}
