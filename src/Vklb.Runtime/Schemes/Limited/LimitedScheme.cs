using Vklb.Analysis;
using Vklb.Blocks;
using Vklb.Boundaries;
using Vklb.CodeGeneration;
using Vklb.Laws;
using Vklb.Stepping;

namespace Vklb.Schemes.Limited;

/// <summary>
/// The high-resolution scheme. A cell sends the equilibria of the states at its faces, half a step on, and their
/// weights are fitted to the waves at each face. It stores no populations, and is a finite-volume scheme.
/// </summary>
internal sealed unsafe class LimitedScheme : IScheme
{
    private const int MostHalvings = 4;

    /// <summary>The states over which a scalar law's range is searched for its top speed.</summary>
    private const int RangeSamples = 64;

    /// <summary>A cell with less than this share of the largest depth may not pass the top speed.</summary>
    private const double Shallow = 1e-3;

    private readonly Workspace run;
    private readonly LimitedConstants constants;
    private readonly Sides sides;
    private readonly Mirrors mirrors;
    private readonly Pace pace;
    private readonly Stride stride;
    private readonly Stepper stepper;
    private double cellSpeed, hiddenSpeed;

    /// <summary>Whether the last step needed the floor. Halving is not tried again until one does not.</summary>
    private bool wasFloored;

    public LimitedScheme(Workspace run)
    {
        this.run = run;
        var law = run.Law;
        constants = new(law.Parameters, law.Layout.NonNegative.Length) { Angles = run.Grid.Angles };
        for (var axis = 0; axis < law.Dimensions; axis++)
            constants.Aspect[axis] = run.Grid.ShortestSpacing / run.Grid.SpacingAlong(axis);
        Census = new(run, law.GridMaxima.Length + law.Layout.Extremes, SurveyKernel);
        sides = new(run.Problem, run.Domain, Census);
        mirrors = new(law, run.Problem.SolidKind, constants);
        pace = new(run);
        var whole = new Pass([.. Enumerable.Range(0, law.Dimensions)], law.Dimensions, law.Description.HasDiffusion);
        stride = new(constants, whole, law.Variables);
        stepper = new(run, stride, Census, sides, pace, mirrors);
    }

    public Census Census { get; }

    private Clock Clock => run.Clock;

    private LimitedLayout Layout => run.Law.Layout;

    public static bool IsSplit(Method method) => method.Scheme.Split && method.Dimensions > 1;

    /// <summary>A split step of a system keeps the axes' last roughness with the state, in one more number.</summary>
    public static BlockShape Shape(Problem problem, Method method)
    {
        var marks = IsSplit(method) && problem.Law.Free.Length > 1 ? 1 : 0;
        return new(Pass.Halo, problem.Law.Variables + marks, (method.Dimensions < 3 ? 2048 : 512, int.MaxValue))
        {
            Copies = IsSplit(method) ? 3 : 2,
            AlignsInterior = true,
        };
    }

    public void Start(double[][] states)
    {
        PrimitiveCheck.Run(run.Law, constants, states);
        stride.ChooseGrains(run.Law, states);
        if (run.Problem.Solid is not null)
            mirrors.Learn(StateSample.Disturbed(states.MaxBy(u => u.Sum(Math.Abs))!));
        Conclude();
        Probe();
    }

    public void Advance(double target)
    {
        var length = pace.Length(target, pace.Diffusivity);
        if (Clock.Reached + length > target
            && stepper.Try(target - Clock.Reached, isLastResort: false) <= Attempt.Mended)
        {
            Clock.Time = target;
            return;
        }

        var floored = run.Repairs.KeptFlooredCells;
        var attempt = TakeStep(target, ref length);
        Array.ForEach(run.Domain.Blocks, block => block.Swap());
        Clock.EndStep(length);
        run.Repairs.Keep();
        wasFloored = run.Repairs.FlooredCells > floored;
        pace.Diffusivity = stepper.Diffusivity;

        var before = cellSpeed;
        if (attempt == Attempt.Mended)
            Survey();
        Conclude();
        Probe(isDue: hiddenSpeed > 0 || cellSpeed <= 0.8 * before);
        Clock.Time = Math.Min(target, Clock.Reached);
    }

    /// <summary>The order of these is part of the checkpoint format.</summary>
    public double[] Save() => [hiddenSpeed, pace.Diffusivity, wasFloored ? 1 : 0, .. run.Law.GridMaxima];

    public void Restore(ReadOnlySpan<double> saved, Action readCells)
    {
        hiddenSpeed = saved[0];
        pace.Diffusivity = saved[1];
        wasFloored = saved[2] != 0;
        saved[3..].CopyTo(run.Law.GridMaxima);
        readCells();
        Survey();
        Conclude();
        SetSpeeds();
    }

    private SurveyKernel SurveyKernel(int lanes)
    {
        var kernels = run.Law.Declared.CreateKernels(run.Law.Dimensions, lanes).Limited;
        return (u, survey, stride, count) => kernels.Survey(
            ref *u, ref *survey, (nuint)stride, (nuint)count, constants);
    }

    /// <summary>
    /// Halves a step that loses cells. If that does not help, the floor applies to the whole step, or the run fails.
    /// </summary>
    private Attempt TakeStep(double target, ref double length)
    {
        var (whole, halvings, hasFloor) = (length, 0, run.Method.Scheme.Floor is not null);
        for (var isLastResort = hasFloor && wasFloored; ;)
        {
            var isShortest = halvings == MostHalvings || length / 2 < pace.Shortest(whole);
            switch (stepper.Try(length, isLastResort || (isShortest && !hasFloor)))
            {
                case Attempt.TooLong:
                    whole = length = pace.Length(target, stepper.Diffusivity);
                    break;
                case Attempt.Lost when isShortest:
                    (length, isLastResort) = (whole, true);
                    break;
                case Attempt.Lost:
                    (length, halvings) = (length / 2, halvings + 1);
                    break;
                case var done:
                    return done;
            }
        }
    }

    private void Survey()
    {
        SetRacing(double.NegativeInfinity, double.MaxValue);
        Census.Survey();
    }

    /// <summary>
    /// From this rank's tally of the present state, settles the grid maxima and the speed of the cells.
    /// </summary>
    private void Conclude()
    {
        IncludeSides();
        Census.SetGridMaxima();
        if (Layout.SurveyUsesGridMaxima)
        {
            Survey();
            IncludeSides();
        }

        var extremes = Census.Tally.Maxima[run.Law.GridMaxima.Length..];
        extremes[..constants.Largest.Length].CopyTo(constants.Largest);
        Span<double> uniform = stackalloc double[2];
        run.Law.Kernels.Limited.UniformSpeeds(ref uniform[0], ref uniform[0], 1, 1, constants);
        cellSpeed = Math.Max(Math.Max(Census.Tally.Speed, uniform[0]), Layout.Rides
            ? extremes[constants.Largest.Length] + uniform[1]
            : 0);
        for (var i = 1; Layout.HasRange && i < RangeSamples; i++)
        {
            var speed = Census.Survey([double.Lerp(-extremes[^1], extremes[^2], (double)i / RangeSamples)])[0];
            cellSpeed = Math.Max(cellSpeed, double.IsFinite(speed) ? speed : 0);
        }

        if (!double.IsFinite(cellSpeed))
            throw new SetupException("parameters", "they make the wave speed not finite");
    }

    /// <summary>The sides are taken at the middle of the next step, whose length is close to the last one's.</summary>
    private void IncludeSides()
    {
        sides.Update(Clock.Reached + (0.5 * Clock.StepLength));
        Census.Share();
        sides.ThrowIfInadmissible();
    }

    /// <summary>
    /// Between the two sides of any strong jump lie somewhat faster states, so a convex flux is allowed more.
    /// </summary>
    private void Probe(bool isDue = true)
    {
        if (isDue || Clock.Taken % Census.ProbeInterval == 0)
        {
            stepper.FillHalos();
            hiddenSpeed = Census.HiddenSpeed((Layout.CanTurn ? 1.1 : 2) * cellSpeed, isDue);
        }

        SetSpeeds();
    }

    private void SetSpeeds()
    {
        pace.TopSpeed = Math.Max(cellSpeed, hiddenSpeed);
        for (var axis = 0; axis < run.Law.Dimensions; axis++)
        {
            constants.TopSpeed[axis] = pace.TopSpeed / constants.Aspect[axis];
            constants.HiddenSpeed[axis] = Layout.CanTurn ? 0 : hiddenSpeed / constants.Aspect[axis];
        }

        if (Layout.CanDry)
            SetRacing(Shallow * constants.Largest[0], pace.TopSpeed);
    }

    private void SetRacing(double depth, double speed)
    {
        foreach (var surveyor in Census.Surveyors)
            surveyor.Racing = (Layout.CanDry ? Layout.NonNegative[0] : 0, depth, speed);
    }
}
