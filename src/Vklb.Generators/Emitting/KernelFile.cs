using Vklb.Generators.Deriving;
using Vklb.Generators.Model;

namespace Vklb.Generators.Emitting;

/// <summary>The kernels of a law at one vector width. They mention no type of the user's, and stand in a namespace of their own.</summary>
internal static class KernelFile
{
    public const string Contract = "global::Vklb.CodeGeneration";

    private const string Parameters = "ref double input, ref double output, nuint stride, nuint count, KernelConstants k";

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
        code.Line($"using KernelConstants = {Contract}.KernelConstants;");
        code.Line($"using Lanewise = {Contract}.Lanewise;");
        code.Line("using MethodImpl = global::System.Runtime.CompilerServices.MethodImplAttribute;");
        code.Line("using MethodImplOptions = global::System.Runtime.CompilerServices.MethodImplOptions;");
        code.Line("using Unsafe = global::System.Runtime.CompilerServices.Unsafe;");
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
        if (dialect.IsScalar)
        {
            code.Line($"public override int[] DerivedComponents => new int[] {{ {string.Join(", ", set.Law.Derived.Select(item => item.Values.Length))} }};");
            code.Gap();
            code.Line($"public override bool SurveyUsesGridMaxima => {(set.SurveyUsesGridMaxima ? "true" : "false")};");
            code.Gap();
            code.Line($"public override bool CanCollide => {(set.HasFusedCollision ? "true" : "false")};");
        }

        foreach (var method in dialect.IsScalar ? set.Rows.Concat(set.Points) : set.Rows)
        {
            if (method.PerAxis)
                Dispatch(code, method);
            for (var axis = 0; axis < method.Kernels.Length; axis++)
            {
                code.Gap();
                code.Line("[MethodImpl(MethodImplOptions.AggressiveOptimization)]");
                var head = method.PerAxis ? $"private static void {method.Name}{"XYZ"[axis]}" : $"public override void {method.Name}";
                var places = method.Kernels[axis].Places.Count > 0 ? ", nint[] places" : "";
                code.Block($"{head}({Parameters}{places})", new KernelWriter(code, dialect, method.Kernels[axis]).Write);
            }
        }
    }

    private static void Dispatch(CodeWriter code, KernelMethod method)
    {
        code.Gap();
        code.Block($"public override void {method.Name}(int axis, {Parameters})", () =>
        {
            for (var axis = 0; axis < method.Kernels.Length; axis++)
                code.Line($"if (axis == {axis}) {method.Name}{"XYZ"[axis]}(ref input, ref output, stride, count, k);");
        });
    }
}
