using Vklb.Generators.Deriving;
using Vklb.Generators.Model;

namespace Vklb.Generators.Emitting;

/// <summary>
/// The kernels of a law at one vector width. They mention no type of the user's, and stand in a namespace of their own.
/// </summary>
internal static class KernelFile
{
    public const string Contract = "global::Vklb.CodeGeneration";

    private static readonly string[] ContractTypes =
    [
        "KernelConstants", "Lanewise", "LatticeConstants", "LatticeKernels",
        "LimitedConstants", "LimitedKernels", "LimitedLayout",
        "Spectral", "StepRows", "StreamRows",
    ];

    public static string Namespace(LawModel law) => $"Vklb.Generated.{law.Place.UniqueName}";

    public static string ClassName(Dialect dialect, int dimensions) => $"{dialect.Name}Kernels{dimensions}D";

    /// <summary>The classes of kernels that a target has.</summary>
    public static IEnumerable<(int Dimensions, Dialect Dialect)> Classes(Target target) =>
        from dimensions in target.EachDimension
        from dialect in Dialect.All
        where target.Has(dialect.Lanes)
        select (dimensions, dialect);

    public static string Write(LawModel law, KernelSet[] sets, Dialect dialect)
    {
        var code = new CodeWriter();
        code.Line($"namespace {Namespace(law)};");
        code.Gap();
        code.Line("// Aliases inside the namespace win over any type of the user's.");
        foreach (var name in ContractTypes)
            code.Line($"using {name} = {Contract}.{name};");
        code.Line("using MethodImpl = global::System.Runtime.CompilerServices.MethodImplAttribute;");
        code.Line("using MethodImplOptions = global::System.Runtime.CompilerServices.MethodImplOptions;");
        code.Line("using Unsafe = global::System.Runtime.CompilerServices.Unsafe;");
        if (dialect.HasSignedProducts)
            code.Line(
                $"using {(dialect.Lanes == 8 ? "Avx512F" : "Fma")} = global::System.Runtime.Intrinsics.X86.{(dialect.Lanes == 8 ? "Avx512F" : "Fma")};");
        if (!dialect.IsScalar)
            code.Line($"using V = global::System.Runtime.Intrinsics.{dialect.Name};");
        foreach (var set in sets)
        {
            code.Gap();
            code.Line($"/// <summary>Rows in {set.Law.Dimensions}D: {string.Join(", ", set.Law.Names)}.</summary>");
            var parent = dialect.IsScalar ? "PointKernels" : "RowKernels";
            code.Block($"internal sealed class {ClassName(dialect, set.Law.Dimensions)} : {Contract}.{parent}",
                () => Class(code, set, dialect));
        }

        return code.ToString();
    }

    private static void Class(CodeWriter code, KernelSet set, Dialect dialect)
    {
        code.Line($"private const nuint Pitch = {Generators.Contract.Pitch};");
        foreach (var scheme in set.Schemes)
        {
            code.Gap();
            code.Line($"public override {scheme.Name}Kernels {scheme.Name} {{ get; }} = new {scheme.Name}Scheme();");
        }

        Members(code, set.Points, dialect, "KernelConstants");
        foreach (var scheme in set.Schemes)
        {
            code.Gap();
            code.Block($"private sealed class {scheme.Name}Scheme : {scheme.Name}Kernels",
                () => Members(code, scheme, dialect, $"{scheme.Name}Constants"));
        }
    }

    private static void Members(CodeWriter code, KernelClass kernels, Dialect dialect, string constants)
    {
        foreach (var (type, name, value) in dialect.IsScalar ? kernels.ScalarProperties : [])
        {
            code.Gap();
            code.Line($"public override {type} {name} => {value};");
        }

        foreach (var method in dialect.IsScalar ? kernels.Methods.Concat(kernels.ScalarMethods) : kernels.Methods)
        {
            var parameters = $"{method.Parameters}, {constants} k";
            if (method.PerAxis)
                Dispatch(code, method, parameters);
            for (var axis = 0; axis < method.Kernels.Length; axis++)
            {
                code.Gap();
                code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
                var head = method.PerAxis
                    ? $"private static void {method.Name}{"XYZ"[axis]}"
                    : $"public override void {method.Name}";
                code.Block(
                    $"{head}({parameters})", new KernelWriter(code, dialect, method.Kernels[axis], method.Names).Write);
            }
        }
    }

    private static void Dispatch(CodeWriter code, KernelMethod method, string parameters)
    {
        var arguments = parameters.Split(',')
            .Select(parameter => (parameter.Contains("ref ") ? "ref " : "") + parameter.Split(' ').Last());
        code.Gap();
        code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
        code.Block($"public override void {method.Name}(int axis, {parameters})", () =>
        {
            for (var axis = 0; axis < method.Kernels.Length; axis++)
                code.Line($"if (axis == {axis}) {method.Name}{"XYZ"[axis]}({string.Join(", ", arguments)});");
        });
    }
}
