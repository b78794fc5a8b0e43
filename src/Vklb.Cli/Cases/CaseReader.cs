using Vklb.Cli.Input;
using Vklb.Cli.Laws;
using Vklb.Cli.Solutions;
using Vklb.Laws;
using Vklb.Stepping;

namespace Vklb.Cli.Cases;

/// <summary>Turns the settings of a case into a problem and what to do with it.</summary>
internal static class CaseReader
{
    private const int MostFrames = 100_000;

    public static IEnumerable<InputFile> BuiltIn => InputFile.BuiltIn("cases/", ".toml");

    public static Case Read(CaseRequest request, Machine machine)
    {
        var settings = new Settings(Find(request.Source));
        var writtenEnd = settings["time.end"];
        if (request.DefaultScheme)
            SchemeReader.Drop(settings);
        foreach (var change in request.Changes)
            settings.Change(change);
        settings.Allow(
            "", ["model"], "parameters", "grid", "boundary", "initial", "time", "scheme", "output", "exact", "checkpoint", "solid");
        settings.Allow("time", ["end"]);
        settings.Allow("solid", ["where"]);
        settings.Allow("checkpoint", ["minutes", "enabled"]);

        var (model, grid) = (settings.Required("model"), GridReader.Read(settings, request.Cells));
        var law = new Law(LawCatalog.Load(model, settings.File), grid.Dimensions);
        var states = new StateReader(settings, law, ReadParameters(settings, law));
        var end = settings.Required("time.end").Number(states.Parameters) is >= 0 and var time
            ? time
            : throw settings.Fault("time.end", "must not be negative");
        var solid = settings.In("solid").Length > 0 ? settings.Required("solid.where").Formula(states.Parameters) : null;
        var problem = new Problem(law, grid, states.Initial(grid, machine.Ranks), ReadSides(settings, states, grid.Dimensions), SchemeReader.Read(settings))
        {
            Solid = solid is null ? null : position => solid.At(position, 0) != 0,
            Horizon = end,
        };

        var minutes = settings["checkpoint.minutes"]?.Number() ?? 10;
        if (minutes < 0)
            throw settings.Fault("checkpoint.minutes", "must not be negative");
        var exact = Solution.Read(settings, states, problem, writtenEnd);
        return new(settings.File.Stem, settings, problem, end, ReadOutput(settings, law, end), exact,
            settings["checkpoint.enabled"]?.Truth() == false ? null : minutes);
    }

    private static InputFile Find(string source) =>
        File.Exists(source) ? new(source)
        : BuiltIn.FirstOrDefault(file => file.Stem == Spelling.Normal(source))
            ?? (File.Exists(source + ".toml") ? new InputFile(source + ".toml") : null)
            ?? throw new InputException(
                $"{Spelling.Quote(source)} is neither a file nor a built-in case; {Spelling.Suggest(source, BuiltIn.Select(file => file.Stem))}");

    /// <summary>Sets the law's parameters, and gives all of them by name.</summary>
    private static Dictionary<string, double> ReadParameters(Settings settings, Law law)
    {
        settings.Allow("parameters", StateReader.Keys(law.ParameterNames));
        foreach (var vector in settings.In("parameters").Where(setting => setting.Value is object[]))
        {
            foreach (var (i, _) in law.ParameterNames.Index().Where(each => each.Item.Quantity.Name == vector.Name))
                law.Parameters[i] = 0;
        }

        foreach (var (name, setting) in StateReader.Components(settings.In("parameters"), law.ParameterNames))
            law.Parameters[Array.FindIndex(law.ParameterNames, component => component.Name == name)] = setting.Number();
        return law.ParameterNames.Zip(law.Parameters).ToDictionary(pair => pair.First.Name, pair => pair.Second);
    }

    private static Side[] ReadSides(Settings settings, StateReader states, int dimensions)
    {
        string[] keys = [.. "xyz"[..dimensions].SelectMany(axis => new[] { $"{axis}", $"{axis}_lower", $"{axis}_upper" })];
        settings.Allow("boundary", keys, keys);
        Side? Read(string key) =>
            settings[key] is { } word ? new(Enum.Parse<BoundaryKind>(word.Word("outflow", "periodic", "wall"), ignoreCase: true))
            : settings.Has(key) ? new(BoundaryKind.Inflow, states.Expressions(key))
            : null;
        return [.. Enumerable.Range(0, 2 * dimensions).Select(side =>
            Read($"boundary.{"xyz"[side / 2]}") is var both && Read(Side.Key(side)) is { } own ? own : both ?? new(BoundaryKind.Outflow))];
    }

    private static OutputOptions ReadOutput(Settings settings, Law law, double end)
    {
        settings.Allow("output", ["every", "formats", "plot", "range"]);
        var every = settings["output.every"]?.Positive();
        if (end / every > MostFrames)
            throw settings.Fault("output.every", $"gives {end / every:G3} frames, over the limit of {MostFrames:N0}");

        string[] formats = [.. settings["output.formats"]?.Items().Select(item => item.Word("csv", "vtk", "png"))
            ?? [law.Dimensions == 1 ? "csv" : "vtk", "png"]];
        string[] names = [.. law.Columns.Select(column => column.Name)];
        var primitive = names.Where(name => law.Primitive.Any(column => column.Name == name)).ToArray();
        var plotted = settings["output.plot"]?.Items().Select(item => item.Word(names)).ToArray()
            ?? (primitive.Length > 0 ? primitive : names);
        if (plotted.Length == 0)
            throw settings.Fault("output.plot", "must name at least one variable");
        Interval? range = settings["output.range"]?.Items().Select(item => item.Number()).ToArray() switch
        {
            null => null,
            [var low, var high] when low < high => new(low, high),
            _ => throw settings.Fault("output.range", "must be [low, high], with low below high"),
        };
        return new(every, formats, [.. plotted.Take(law.Dimensions == 1 ? 9 : settings["output.plot"] is null ? 1 : 3)
            .Select(name => Array.IndexOf(names, name))], range);
    }
}
