using System.Globalization;
using Vklb.Generators.Algebra;

namespace Vklb.Generators.Emitting;

/// <summary>
/// How operations are spelled at one vector width. Each width gets its own text, on the concrete vector type, because
/// the JIT stops inlining a generic lane wrapper partway through a large kernel.
/// </summary>
internal sealed record Dialect(string Name, int Lanes)
{
    public static readonly Dialect[] All = [new("Scalar", 1), new("Vector128", 2), new("Vector256", 4), new("Vector512", 8)];

    private static readonly string[] Instructions = ["Abs", "Sqrt", "Min", "Max", "Floor", "Ceiling", "Round", "Truncate", "CopySign"];

    public bool IsScalar => Lanes == 1;

    private string Owner => IsScalar ? "double" : "V";

    public static string Literal(double value) => value switch
    {
        double.PositiveInfinity => "double.PositiveInfinity",
        double.NegativeInfinity => "double.NegativeInfinity",
        double.NaN => "double.NaN",
        _ => Shortest(value) is var text && text.IndexOfAny(['.', 'E']) < 0 ? text + ".0" : text,
    };

    public string Broadcast(string scalar) => IsScalar ? scalar : $"V.Create({scalar})";

    public string Truth(bool value) => IsScalar ? (value ? "true" : "false") : value ? "~V.Create(0.0)" : "V.Create(0.0)";

    /// <summary>A neighbour may lie before the start of the row, which unsigned offsets reach by wrapping around.</summary>
    public string Load(int row, string? shift)
    {
        var offset = string.IsNullOrEmpty(shift) ? Offset(row) : $"unchecked({Offset(row)}{shift})";
        return IsScalar ? $"Unsafe.Add(ref input, {offset})" : $"V.LoadUnsafe(ref input, {offset})";
    }

    public string Store(int row, string value) =>
        IsScalar ? $"Unsafe.Add(ref output, {Offset(row)}) = {value};" : $"V.StoreUnsafe({value}, ref output, {Offset(row)});";

    public string MultiplyAdd(string a, string b, string c) => $"{Owner}.MultiplyAddEstimate({a}, {b}, {c})";

    /// <summary>Functions with no instruction go lane by lane, so that a cell's bits do not depend on its neighbours.</summary>
    public string Call(string function, IEnumerable<string> arguments)
    {
        var (list, scalar) = (string.Join(", ", arguments), function == "Remainder" ? "Lanewise.Remainder" : $"double.{function}");
        return IsScalar
            ? $"{scalar}({list})"
            : Instructions.Contains(function) ? $"V.{function}({list})" : $"Lanewise.Map({scalar}, {list})";
    }

    /// <summary>A comparison, connective or choice, whose operands are bracketed already.</summary>
    public string Logic(Op op, string[] x) => op switch
    {
        Op.And => $"{x[0]} & {x[1]}",
        Op.Or => $"{x[0]} | {x[1]}",
        Op.Not => (IsScalar ? "!" : "~") + x[0],
        Op.Less => IsScalar ? $"{x[0]} < {x[1]}" : $"V.LessThan({x[0]}, {x[1]})",
        Op.LessOrEqual => IsScalar ? $"{x[0]} <= {x[1]}" : $"V.LessThanOrEqual({x[0]}, {x[1]})",
        Op.Equal when IsScalar => x[0] == x[1] ? $"!double.IsNaN({x[0]})" : $"{x[0]} == {x[1]}",
        Op.Equal => $"V.Equals({x[0]}, {x[1]})",
        _ => IsScalar ? $"{x[0]} ? {x[1]} : {x[2]}" : $"V.ConditionalSelect({x[0]}, {x[1]}, {x[2]})",
    };

    private static string Offset(int row) => row switch { 0 => "i", 1 => "i + stride", _ => $"i + {row} * stride" };

    /// <summary>The "R" format does not round-trip on .NET Framework, where Visual Studio runs generators.</summary>
    private static string Shortest(double value) => Enumerable.Range(15, 3)
        .Select(digits => value.ToString($"G{digits}", CultureInfo.InvariantCulture))
        .First(text => double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var read) && read == value);
}
