using Vklb.CodeGeneration;
using Vklb.Stepping;

namespace Vklb.Schemes.Lattice;

/// <summary>Chooses Λ and the lattice speed ξ = Δx/Δt for each step.</summary>
internal sealed class Pace
{
    private const double Growth = 1.2;

    private readonly Workspace run;
    private readonly Relaxation relaxation;
    private double latticeSpeed;

    public Pace(Workspace run)
    {
        this.run = run;
        relaxation = new(run.Method);
        Constants = new([.. run.Law.Parameters], relaxation.Series);
        Before = new([.. run.Law.Parameters], relaxation.Series);
    }

    public LatticeConstants Constants { get; }

    /// <summary>The constants that streamed the stored populations.</summary>
    public LatticeConstants Before { get; }

    /// <summary>Λ.</summary>
    public double TopSpeed { get; private set; }

    /// <summary>The largest speed of any cell.</summary>
    public double CellSpeed { get; set; }

    /// <summary>The largest speed between neighbours, where that is well above any cell's own; else 0.</summary>
    public double HiddenSpeed { get; set; }

    public double StepLength => run.Grid.Spacing / latticeSpeed;

    /// <summary>The time at the start of the step under way.</summary>
    public double Start => run.Clock.Reached;

    public void BeginStep(double target)
    {
        var given = run.Method.Scheme.LatticeSpeed;
        TopSpeed = given / relaxation.SpeedRatio ?? Math.Max(CellSpeed, HiddenSpeed);
        latticeSpeed = TopSpeed * relaxation.SpeedRatio;
        var longest = run.Clock.LongestStep(target, latticeSpeed / run.Grid.Spacing, Growth);
        if (given is null)
            latticeSpeed = Math.Max(latticeSpeed, run.Grid.Spacing / longest);

        Before.CopyFrom(Constants);
        run.Law.Parameters.CopyTo(Constants.Parameters, 0);
        relaxation.SetSpeeds(Constants, TopSpeed, latticeSpeed);
    }

    /// <summary>The order of these is part of the checkpoint format.</summary>
    public double[] Save() =>
        [TopSpeed, latticeSpeed, CellSpeed, HiddenSpeed, .. Constants.Parameters, .. run.Law.GridMaxima];

    public void Restore(ReadOnlySpan<double> saved)
    {
        TopSpeed = saved[0];
        latticeSpeed = saved[1];
        CellSpeed = saved[2];
        HiddenSpeed = saved[3];
        saved.Slice(4, Constants.Parameters.Length).CopyTo(Constants.Parameters);
        saved[^run.Law.GridMaxima.Length..].CopyTo(run.Law.GridMaxima);
        if (run.Clock.Taken > 0)
            relaxation.SetSpeeds(Constants, TopSpeed, latticeSpeed);
    }
}
