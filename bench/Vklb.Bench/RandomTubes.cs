using Vklb.Models;

namespace Vklb.Bench;

/// <summary>
/// Riemann problems with jumps to 10⁸ and Mach numbers to 20, until the fastest wave has crossed a quarter of the grid.
/// </summary>
internal static class RandomTubes
{
    private const int Count = 5000;

    public static void Run(Report report)
    {
        var random = new Random(7);
        double Size() => Math.Pow(10, (8 * random.NextDouble()) - 4);
        double Signed() => (2 * random.NextDouble()) - 1;
        double Mach() => 20 * Signed() * Math.Pow(random.NextDouble(), 2);

        var gas = new Euler();
        var water = new ShallowWater { Gravity = 1 };
        var plasma = new Mhd();
        var eightWave = new MhdEightWave();
        Euler.State Gas() => (Size(), Size()) is var (density, p)
            ? gas.FromPrimitive(density, new(Mach() * Math.Sqrt(1.4 * p / density)), p)
            : default;
        ShallowWater.State Water(bool isDry) => (isDry ? 0 : Size()) is var depth
            ? water.FromPrimitive(depth, new(Mach() * Math.Sqrt(depth)))
            : default;

        // The field along the tube is the same on both sides, and its pressure is up to a hundred times the gas's.
        (TState, TState) Plasma<TState>(Func<double, Vec, double, Vec, TState> state)
        {
            double[] pressures = [Size(), Size()];
            var along = 10 * Signed() * Math.Sqrt(pressures.Min());
            TState Side(double p, double density) => state(
                density, Math.Sqrt(p / density) * new Vec(Mach(), Signed()), p,
                new(along, 10 * Signed() * Math.Sqrt(p), 10 * Signed() * Math.Sqrt(p)));
            return (Side(pressures[0], Size()), Side(pressures[1], Size()));
        }

        report.Table($"{Count} random Riemann problems on 64 cells", "law", "lost", "most steps");
        Solve(report, "euler", gas, () => (Gas(), Gas()));
        Solve(report, "shallow-water", water, () => (Water(isDry: false), Water(isDry: random.Next(4) == 0)));
        Solve(report, "mhd", plasma, () => Plasma(plasma.FromPrimitive));
        Solve(report, "mhd-eight-wave", eightWave, () => Plasma(eightWave.FromPrimitive));
    }

    private static void Solve<TState>(
        Report report, string name, IConservationLaw<TState> law, Func<(TState, TState)> draw)
    {
        var (lost, most) = (0, 0L);
        for (var i = 0; i < Count; i++)
        {
            var (left, right) = draw();
            using var run = law.Simulate(new(-1, 1, 64), x => x.X < 0 ? left : right);
            try
            {
                run.AdvanceTo(0.5 / Math.Max(law.Formulas(1).MaxSpeed(left, 0), law.Formulas(1).MaxSpeed(right, 0)));
                most = Math.Max(most, run.Steps);
            }
            catch (InadmissibleStateException)
            {
                lost++;
            }
        }

        report.Row(name, lost, most);
    }
}
