using Vklb.Blocks;

namespace Vklb.Stepping;

/// <summary>Gathers what the workers' surveyors find into one tally for this rank, and then for all.</summary>
internal sealed unsafe class Census
{
    /// <summary>Steps between looks for fast waves between cells, while none has been found.</summary>
    public const int ProbeInterval = 64;

    private readonly Workspace run;
    private readonly SurveyKernel point;
    private readonly double[] result;
    private readonly Action<int> survey, probe;
    private int samples;

    /// <summary>
    /// Takes a survey kernel for each worker from <paramref name="kernelOf"/>, which is given a number of lanes.
    /// </summary>
    public Census(Workspace run, int maxima, Func<int, SurveyKernel> kernelOf)
    {
        this.run = run;
        point = kernelOf(1);
        result = new double[1 + maxima];
        Tally = new(maxima);
        var pitch = run.Domain.Blocks.Max(block => block.Pitch);
        Surveyors = [.. Enumerable.Range(0, run.Team.Count)
            .Select(_ => new Surveyor(
                kernelOf(run.Loops.Lanes), run.Loops, run.Law.Variables, maxima, pitch, run.Arena))];
        survey = run.Team.Job((worker, block) => Surveyors[worker].Survey(block));
        probe = run.Team.Job((worker, block) => Surveyors[worker].SurveyBetween(block, run.Law.Dimensions, samples));
    }

    public Surveyor[] Surveyors { get; }

    public Tally Tally { get; }

    /// <summary>This rank's cells that the last job found inadmissible or racing.</summary>
    public List<Cell> Rejected { get; } = [];

    /// <summary>The survey of one state. It holds until the next call.</summary>
    public ReadOnlySpan<double> Survey(ReadOnlySpan<double> u)
    {
        fixed (double* state = u, values = result)
            point(state, values, 1, 1);
        return result;
    }

    /// <summary>Tallies this rank's present state.</summary>
    public void Survey() => Take(survey);

    /// <summary>Runs a job on the workers, and gathers what they found.</summary>
    public void Take(Action<int> job, bool continues = false)
    {
        if (!continues)
        {
            Tally.Reset();
            Rejected.Clear();
        }

        foreach (var surveyor in Surveyors)
        {
            surveyor.Tally.Reset();
            surveyor.Rejected.Clear();
        }

        run.Team.Run(job);
        foreach (var surveyor in Surveyors)
        {
            Tally.Include(surveyor.Tally);
            Rejected.AddRange(surveyor.Rejected);
        }
    }

    /// <summary>Makes the tally that of all ranks.</summary>
    public void Share() => run.Domain.Ranks.Max(Tally.Values);

    /// <summary>Gives the law its grid maxima from the tally.</summary>
    public void SetGridMaxima()
    {
        Tally.Maxima[..run.Law.GridMaxima.Length].CopyTo(run.Law.GridMaxima);
        run.Law.Declared.SetGridMaxima(run.Law.GridMaxima);
    }

    /// <summary>
    /// Where the flux is not convex, a wave between two cells can be far faster than either cell's own. This gives the
    /// speed of such waves, or 0 if none passes a given speed. It needs the halos filled, and replaces the tally.
    /// </summary>
    public double HiddenSpeed(double above, bool isThorough)
    {
        samples = isThorough ? 15 : 1;
        Take(probe);
        Share();
        return Tally.Speed > above ? Tally.Speed : 0;
    }
}
