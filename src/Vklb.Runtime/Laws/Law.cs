using System.Runtime.InteropServices;
using Vklb.CodeGeneration;

namespace Vklb.Laws;

/// <summary>A law on a grid of known dimension, with its states as plain numbers.</summary>
internal sealed class Law
{
    public Law(IConservationLaw declared, int dimensions)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(dimensions, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(dimensions, 3);
        (Declared, Dimensions, Description) = (declared, dimensions, declared.Describe());
        if (Description.Contract != Contract.Version)
        {
            throw new SetupException("model", $"{Description.Name} was generated for another version of Vklb (contract "
                + $"{Description.Contract}, and this runtime has {Contract.Version}); rebuild the project that declares it");
        }

        Kernels = (PointKernels)declared.CreateKernels(dimensions, 1);
        Conserved = Component.Of(Description.Conserved, (quantity, _) => quantity.Traits.HasFlag(Traits.ThreeComponents) ? 3 : dimensions);
        Derived = Component.Of(Description.Derived, (_, i) => Kernels.DerivedComponents[i]);
        Columns = [.. Conserved, .. Derived];
        Primitive = Component.Of(Description.Primitive, (_, _) => 3);
        ParameterNames = Component.Of(Description.Parameters, (_, _) => 3);
        Mass = Variables > 1 ? Array.FindIndex(Conserved, component => component.IsBounded) : -1;
        CanDry = Mass >= 0 && Conserved[Mass].Admits(0);
        Constants = new([.. Description.ParameterValues], []);
        Mirrors = [.. Enumerable.Range(0, dimensions).Select(axis => Conserved.Select(component => component.Mirror(axis)).ToArray())];
    }

    public IConservationLaw Declared { get; }

    public LawDescription Description { get; }

    public int Dimensions { get; }

    public PointKernels Kernels { get; }

    public Component[] Conserved { get; }

    public Component[] Derived { get; }

    /// <summary>The conserved variables, then the derived ones.</summary>
    public Component[] Columns { get; }

    public Component[] Primitive { get; }

    public Component[] ParameterNames { get; }

    /// <summary>The variable that carries the others, taken to be a system's first with a lower bound; or −1.</summary>
    public int Mass { get; }

    /// <summary>Whether the mass may be zero.</summary>
    public bool CanDry { get; }

    public int Variables => Conserved.Length;

    /// <summary>For each axis, the diagonal of the reflection R in a wall normal to it.</summary>
    public double[][] Mirrors { get; }

    /// <summary>The parameters, for the kernels that need nothing else.</summary>
    public KernelConstants Constants { get; }

    /// <summary>The numbers in the parameters, then the grid maxima.</summary>
    public double[] Parameters => Constants.Parameters;

    public Span<double> GridMaxima => Parameters.AsSpan(Parameters.Length - Description.GridMaxima);

    /// <summary>True where the generated kernels give no speed, so that it comes from powers of the Jacobian.</summary>
    public bool NeedsSpectralBound => Description is { WaveSpeeds: 0, HasMaxSpeed: false } && Variables > 2;

    public double[] Flux(ReadOnlySpan<double> u, int axis)
    {
        var flux = new double[Variables];
        Kernels.Flux(axis, ref First(u), ref flux[0], 1, 1, Constants);
        return flux;
    }

    public double[,] Jacobian(ReadOnlySpan<double> u, int axis)
    {
        var jacobian = new double[Variables, Variables];
        Kernels.Jacobian(axis, ref First(u), ref jacobian[0, 0], 1, 1, Constants);
        return jacobian;
    }

    public double[] Product(double[] u, double[] v, int axis)
    {
        var product = new double[Variables];
        Kernels.Product(axis, ref First([.. u, .. v]), ref product[0], 1, 1, Constants);
        return product;
    }

    public double[] DeclaredSpeeds(ReadOnlySpan<double> u, int axis)
    {
        var speeds = new double[Description.WaveSpeeds + 2];
        Kernels.Speeds(axis, ref First(u), ref speeds[0], 1, 1, Constants);
        return speeds[1..^1];
    }

    public double UniformSpeed()
    {
        var speed = 0.0;
        Kernels.UniformSpeed(ref speed, ref speed, 1, 1, Constants);
        return speed;
    }

    public void FromPrimitive(ReadOnlySpan<double> primitive, Span<double> u) =>
        Kernels.FromPrimitive(ref First(primitive), ref u[0], 1, 1, Constants);

    /// <summary>Fills in the value of each of <see cref="Columns"/>.</summary>
    public void Expand(ReadOnlySpan<double> u, Span<double> columns)
    {
        u.CopyTo(columns);
        if (Derived.Length > 0)
            Kernels.Derived(ref First(u), ref columns[Variables], 1, 1, Constants);
    }

    /// <summary>The first of <see cref="Columns"/> that breaks its mark or, if conserved, is not finite; or −1.</summary>
    public (int Column, double Value) Fault(ReadOnlySpan<double> u)
    {
        Span<double> columns = stackalloc double[Columns.Length];
        Expand(u, columns);
        for (var i = 0; i < columns.Length; i++)
        {
            if (!Columns[i].Admits(columns[i]) || (i < Variables && !double.IsFinite(columns[i])))
                return (i, columns[i]);
        }

        return (-1, 0);
    }

    /// <summary>What is wrong with a state that the survey has rejected.</summary>
    public (string Quantity, string Text) Explain(ReadOnlySpan<double> u)
    {
        var (column, value) = Fault(u);
        if (column < 0)
            return ("wave speed", "the wave speed is not finite");
        var name = Columns[column].Name;
        var rule = Columns[column].Admits(0) ? "must not be negative" : "must be positive";
        return (name, double.IsFinite(value) ? FormattableString.Invariant($"{name} {rule} but is {value:G4}") : $"{name} is not finite");
    }

    private static ref double First(ReadOnlySpan<double> values) => ref MemoryMarshal.GetReference(values);
}
