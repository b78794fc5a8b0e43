using System.Reflection;
using Microsoft.CodeAnalysis;
using Vklb.Cli.Laws;
using Vklb.Laws;
using Target = Vklb.Generators.Model.Target;

namespace Vklb.Tests.Support;

/// <summary>Runs the generator on source text, then compiles and loads the result.</summary>
internal static class Compiled
{
    /// <summary>A law of one variable, <c>u.V</c>, with the given flux and other members.</summary>
    public static string Scalar(string flux, string members = "", string name = "Law") => $$"""
        [ConservationLaw] public partial class {{name}}
        {
            [Conserved] public record struct State(double V);
            [Flux] public State Flux(State u, Vec n) => new({{flux}});
            {{members}}
        }
        """;

    public static GeneratorDriver Generate(params string[] files) => LawCompiler.Driver().RunGenerators(Parse(files));

    public static Microsoft.CodeAnalysis.CSharp.CSharpCompilation Parse(params string[] files) =>
        LawCompiler.Parse([.. files.Select((text, i) => ($"File{i}.cs", text))]);

    /// <summary>Every law in the files. They must compile with no warning.</summary>
    public static IConservationLaw[] Laws(params string[] files) => Laws(new Target(), files);

    public static IConservationLaw[] Laws(Target target, params string[] files)
    {
        LawCompiler.Driver(target)
            .RunGeneratorsAndUpdateCompilation(Parse(files), out var compilation, out var refusals);
        Assert.DoesNotContain(refusals, found => found.Severity >= DiagnosticSeverity.Warning);
        using var image = new MemoryStream();
        Assert.DoesNotContain(compilation.Emit(image).Diagnostics,
            found => found.Severity >= DiagnosticSeverity.Warning);
        return [.. Assembly.Load(image.ToArray()).GetTypes().Where(typeof(IConservationLaw).IsAssignableFrom)
            .Select(type => (IConservationLaw)Activator.CreateInstance(type, true))];
    }

    /// <summary>The law's flux as C# itself computes it.</summary>
    public static double[] DeclaredFlux(Law law, double[] u, int axis) => (double[])typeof(Compiled)
        .GetMethod(nameof(Declared))
        .MakeGenericMethod(law.Declared.GetType().GetInterface(typeof(IConservationLaw<>).Name).GenericTypeArguments)
        .Invoke(null, [law.Declared, law, u, axis]);

    /// <summary>
    /// Checks the generated flux against the C# method, and the generated Jacobian against differences of it.
    /// </summary>
    public static void AssertAgrees(Law law, double[] u, int axis = 0)
    {
        var (declared, jacobian) = (DeclaredFlux(law, u, axis), law.Jacobian(u, axis));
        var size = 1 + declared.Max(Math.Abs);
        Assert.All(declared.Zip(law.Flux(u, axis)), pair => Assert.Equal(pair.First, pair.Second, 1e-12 * size));
        for (var column = 0; column < u.Length; column++)
        {
            double[] At(double step) =>
                DeclaredFlux(law, [.. u.Select((value, i) => i == column ? value + step : value)], axis);
            var (above, below) = (At(1e-6), At(-1e-6));
            for (var row = 0; row < u.Length; row++)
                Assert.Equal(
                    (above[row] - below[row]) / 2e-6, jacobian[row, column],
                    1e-6 * (size + Math.Abs(above[row] - below[row]) / 2e-6));
        }
    }

    public static double[] Declared<TState>(IConservationLaw<TState> declared, Law law, double[] u, int axis)
    {
        var map = new StateMap<TState>(declared, law.Dimensions);
        var flux = declared.GetType().GetMethods().Single(method => method.IsDefined(typeof(FluxAttribute)));
        return map.Pack((TState)flux.Invoke(declared, [map.Unpack(u), Vec.Zero.With(axis, 1)]));
    }
}
