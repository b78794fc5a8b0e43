using Vklb.Generators.Algebra;

namespace Vklb.Generators.Deriving.Lattice;

/// <summary>
/// The new U from the populations that cross a cell's faces. Each face's net flow is formed first, so both its cells
/// see the same number and totals hold. The loop waits on the caches, so the survey of the new U comes almost free with
/// it.
/// </summary>
internal static class Streaming
{
    public static Kernel Of(SpecialisedLaw law, Survey survey)
    {
        string[] roles = ["upIn", "upOut", "downIn", "downOut"];
        var crossings =
            law.Axes.Select(axis => roles.Select(role => new Place(role + "XYZ"[axis])).ToArray()).ToArray();
        var surveyed = new Place("survey");
        Expr Loss(Expr[] f) => f[1].Minus(f[2]).Minus(f[0].Minus(f[3]));
        var next = law.State.Select((u, v) => u
            .Minus(crossings.Select(axis => Loss([.. axis.Select(place => place.Load(law.Graph, v))]))
                .Aggregate((a, b) => a.Plus(b)))
            .Named("new_" + law.Names[v])).ToArray();
        return new([new NewState("U less the net flows out.", next), survey.Of(next, surveyed)])
        {
            Places = [surveyed, .. crossings.SelectMany(axis => axis)],
            Prefetched = ([], next.Length),
        };
    }
}
