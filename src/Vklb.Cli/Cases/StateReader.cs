using Vklb.Blocks;
using Vklb.Cli.Expressions;
using Vklb.Cli.Input;
using Vklb.Laws;
using Vklb.Stepping;

namespace Vklb.Cli.Cases;

/// <summary>Reads a state that a case gives in conserved or primitive variables: as expressions, or as a file.</summary>
internal sealed class StateReader(Settings settings, Law law, IReadOnlyDictionary<string, double> parameters)
{
    public IReadOnlyDictionary<string, double> Parameters => parameters;

    /// <summary>The conserved variables with three components in every vector, then the primitive ones.</summary>
    public Component[] Inputs { get; } = [.. Component.Of(law.Description.Conserved, (_, _) => 3), .. law.Primitive];

    /// <summary>The keys that can give some components: each one's own name, and a whole vector's.</summary>
    public static string[] Keys(IEnumerable<Component> components) =>
        [.. components.SelectMany(each => new[] { each.Name, each.Quantity.Name }).Distinct()];

    /// <summary>Settings by component, with a list such as <c>velocity = [1, 0]</c> taken apart.</summary>
    public static Dictionary<string, Setting> Components(IEnumerable<Setting> given, Component[] known)
    {
        var found = new Dictionary<string, Setting>();
        foreach (var setting in given)
        {
            var isVector = known.Any(component => component.Axis >= 0 && component.Quantity.Name == setting.Name);
            foreach (var (axis, item) in (isVector ? setting.Items() : [setting]).Index())
            {
                var name = !isVector
                    ? setting.Name
                    : axis < 3 ? $"{setting.Name}_{"xyz"[axis]}" : throw setting.Fault("has more than three components");
                if (!found.TryAdd(name, item))
                    throw setting.Fault($"gives {name} a second time");
            }
        }

        return found;
    }

    public StateFunction Initial(Grid grid, IRanks ranks)
    {
        if (settings["initial.file"] is not { } name)
            return Expressions("initial", "file");
        if (settings.In("initial").FirstOrDefault(setting => setting != name) is { } other)
            throw other.Fault("cannot stand beside initial.file");
        var file = settings.File.Beside(name.Text());
        return file.Exists
            ? FromFile(new(file, grid.Dimensions, Inputs.Concat(law.Derived).Select(input => input.Name)), grid, ranks)
            : throw name.Fault($"there is no file {file.Path}");
    }

    /// <summary>The state that the expressions of a section give.</summary>
    public StateFunction Expressions(string section, params string[] otherKeys)
    {
        settings.Allow(section, [.. Keys(Inputs), .. otherKeys]);
        var given = Components(settings.In(section), Inputs);
        var (variables, isPrimitive) = Choose(given.Keys, cause => settings.Fault(section, cause));
        foreach (var (name, setting) in given.Where(each => !IsStored(each.Key)))
        {
            if (setting.Formula(parameters) is not { IsConstant: true } formula || formula.At(Vec.Zero, 0) != 0)
                throw setting.Fault($"{name} is not stored in {law.Dimensions}D, so it can only be 0");
        }

        Formula[] formulas =
            [.. variables.Select(variable => given.GetValueOrDefault(variable.Name)?.Formula(parameters) ?? Formula.Constant(0))];
        var values = new double[formulas.Length];
        return (position, time, u) =>
        {
            for (var i = 0; i < values.Length; i++)
                values[i] = formulas[i].At(position, time);
            Convert(values, isPrimitive, u);
        };
    }

    /// <summary>Whether some names give a whole state, in one set of variables or the other.</summary>
    public bool IsWhole(IReadOnlyCollection<string> names) => Fits(Inputs[..^law.Primitive.Length], names) || Fits(law.Primitive, names);

    private static bool Fits(Component[] set, IReadOnlyCollection<string> names) =>
        set.Length > 0 && names.All(name => set.Any(each => each.Name == name))
            && set.All(each => each.Axis >= 0 || names.Contains(each.Name));

    private (Component[] Variables, bool IsPrimitive) Choose(IReadOnlyCollection<string> names, Func<string, InputException> fault)
    {
        var conserved = Inputs[..^law.Primitive.Length];
        if (IsWhole(names))
            return Fits(conserved, names) ? (law.Conserved, false) : (law.Primitive, true);

        string List(IEnumerable<Component> set) => string.Join(", ", set.Select(each => each.Quantity.Name).Distinct());
        var meant = new[] { law.Primitive, conserved }.FirstOrDefault(
            set => set.Length > 0 && names.All(name => set.Any(each => each.Name == name)));
        throw fault(meant is null
            ? $"mixes two sets of variables; give either {List(conserved)} or {List(law.Primitive)}"
            : $"has no value for {List(meant.Where(each => each.Axis < 0 && !names.Contains(each.Name)))}");
    }

    /// <summary>False for a component that the grid drops. A primitive one counts as dropped if it moves no stored vector.</summary>
    private bool IsStored(string name)
    {
        var input = Inputs.First(each => each.Name == name);
        return input.Axis < law.Dimensions || law.Columns.Any(column => column.Name == name)
            || (law.Primitive.Contains(input) && !law.Columns.Any(column => column.Quantity.Name == input.Quantity.Name)
                && law.Conserved.Any(each => each.Axis == input.Axis));
    }

    private void Convert(double[] values, bool isPrimitive, Span<double> u)
    {
        if (isPrimitive)
            law.FromPrimitive(values, u);
        else
            values.CopyTo(u);
    }

    /// <summary>
    /// The file is read when the first cell is asked for, which is after the grid is known to fit, and let go after the last.
    /// </summary>
    private StateFunction FromFile(GridTable file, Grid grid, IRanks ranks)
    {
        // The tool's own tables hold derived columns too. The conserved ones are taken then, since they read back exactly.
        var names = file.Table.Names;
        var used = law.Conserved.All(each => names.Contains(each.Name)) ? law.Conserved : Inputs;
        var (variables, isPrimitive) = Choose([.. names.Where(name => used.Any(each => each.Name == name))],
            cause => file.Table.Fault(file.Table.HeaderLine, $"the header {cause}"));
        int[] columns = [.. variables.Select(variable => IsStored(variable.Name) ? Array.IndexOf(names, variable.Name) : -1)];
        int[] dropped = [.. names.Index().Where(each => Inputs.Any(input => input.Name == each.Item) && !IsStored(each.Item))
            .Select(each => each.Index)];

        var (own, values) = (default(Box), new double[columns.Length]);
        double[][]? states = null;
        void Take(Cell cell, double[] row)
        {
            if (dropped.Any(column => row[column] != 0))
                throw file.Table.Fault(file.Table.HeaderLine,
                    $"{names[dropped.First(column => row[column] != 0)]} is not stored in {law.Dimensions}D, so it can only be 0");
            for (var i = 0; i < columns.Length; i++)
                values[i] = columns[i] < 0 ? 0 : row[columns[i]];
            Convert(values, isPrimitive, Slot(cell));
        }

        Span<double> Slot(Cell cell) =>
            states[own.IndexOf(cell) / own.Size.X].AsSpan((cell.X - own.Lower.X) * law.Variables, law.Variables);
        return (position, _, u) =>
        {
            if (states is null)
            {
                own = Partition.CellsOfRank(grid.Size, ranks.Count, ranks.Rank);
                states = [.. Enumerable.Range(0, own.Size.Y * own.Size.Z).Select(_ => new double[own.Size.X * law.Variables])];
                file.Read(grid, own, Take);
            }

            var cell = Cell.Of(axis => axis < grid.Dimensions
                ? Math.Min(grid.Size[axis] - 1, (int)((position.Along(axis) - grid.Lower[axis]) / grid.Spacing))
                : 0);
            Slot(cell).CopyTo(u);
            states = own.IndexOf(cell) == own.Size.Volume - 1 ? null : states;
        };
    }
}
