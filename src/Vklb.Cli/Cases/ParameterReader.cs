using System.Reflection;
using Vklb.Laws;

namespace Vklb.Cli.Cases;

/// <summary>
/// Reads a case's [parameters] into the law's object, so that an accessor can check or limit its value.
/// </summary>
internal static class ParameterReader
{
    private const BindingFlags Declared =
        BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static
        | BindingFlags.DeclaredOnly;

    public static Law Read(Settings settings, IConservationLaw declared, int dimensions)
    {
        var defaults = new Law(declared, dimensions);
        var names = defaults.ParameterNames;
        settings.Allow("parameters", StateReader.Keys(names));
        var given = StateReader.Components(settings.In("parameters"), names);
        var unset = new Dictionary<int, double>();
        foreach (var numbers in names.Index().GroupBy(each => each.Item.Quantity))
        {
            // A list gives a whole vector, and a single component leaves the others as they were.
            var list = settings.In("parameters")
                .FirstOrDefault(setting => setting.Name == numbers.Key.Name && setting.Value is object[]);
            var components = numbers.Select(each => given.GetValueOrDefault(each.Item.Name)).ToArray();
            if ((components.FirstOrDefault(each => each is not null) ?? list) is not { } key)
                continue;
            double[] values = [.. numbers.Select((each, axis) =>
                components[axis]?.Number() ?? (list is null ? defaults.Parameters[each.Index] : 0))];
            object value = values is [var x, var y, var z] ? new Vec(x, y, z) : values[0];
            if (!TrySet(declared, numbers.Key.Member, value, key))
                numbers.Zip(values).ToList().ForEach(pair => unset[pair.First.Index] = pair.Second);
        }

        var law = Describe(settings, declared, dimensions);
        foreach (var (index, value) in unset)
            law.Parameters[index] = value;
        return law;
    }

    public static Dictionary<string, double> ByName(Law law) =>
        law.ParameterNames.Zip(law.Parameters).ToDictionary(pair => pair.First.Name, pair => pair.Second);

    /// <summary>A getter may check the values too, once it has them all.</summary>
    private static Law Describe(Settings settings, IConservationLaw declared, int dimensions)
    {
        try
        {
            _ = declared.Describe();
        }
        catch (Exception error)
        {
            throw settings.Fault("parameters", $"the law refuses these values: {error.Message}");
        }

        return new(declared, dimensions);
    }

    /// <summary>False for a member that cannot be set.</summary>
    private static bool TrySet(IConservationLaw declared, string name, object value, Setting key)
    {
        try
        {
            for (var type = declared.GetType(); type is not null; type = type.BaseType)
            {
                switch (type.GetMember(name, Declared).FirstOrDefault())
                {
                    case PropertyInfo { CanWrite: true } property:
                        property.SetValue(declared, value);
                        return true;
                    case FieldInfo field and not ({ IsStatic: true, IsInitOnly: true } or { IsLiteral: true }):
                        field.SetValue(declared, value);
                        return true;
                }
            }

            return false;
        }
        catch (TargetInvocationException error)
        {
            throw key.Fault($"the law refuses {value}: {error.GetBaseException().Message.ReplaceLineEndings(" ")}");
        }
    }
}
