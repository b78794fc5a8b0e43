using Vklb.Generators.Algebra;

namespace Vklb.Generators.Deriving;

/// <summary>
/// A whole step at ω = 1, with no populations in memory. A row's equilibria complete the net flows over the faces between it and
/// the rows behind it in the sweep, and so the new U of one of those. Both cells of a face see the same number, so totals hold.
/// </summary>
internal static class DirectStep
{
    public static Kernel Of(Equilibria equilibria, Survey survey)
    {
        var (law, graph, before) = (equilibria.Law, equilibria.Law.Graph, new Place("before"));
        List<Place> places = [before, new("survey")];
        List<Step> steps = [];
        Place Named(string name)
        {
            places.Add(new(name));
            return new(name);
        }

        var (loss, next) = (law.State.Select(_ => graph.Zero).ToArray(), new Expr[law.State.Length]);
        foreach (var axis in law.Axes)
        {
            steps.AddRange(equilibria.Prepare(axis));
            var (forth, back) = equilibria.Moving(axis, axis == 0 ? equilibria.Half : equilibria.HalfAlongSweep);
            var (faces, sent) = (Named($"faces{"XYZ"[axis]}"), axis == 0 ? null : Named($"sent{"XYZ"[axis]}"));

            // In 3D what a cell loses within its plane waits a plane for the rest.
            var (waiting, waited) = axis == 1 && law.Dimensions == 3 ? (Named("waiting"), Named("waited")) : (null, null);
            for (var v = 0; v < loss.Length; v++)
            {
                var face = (sent?.Load(graph, v) ?? forth[v].Earlier(1)).Minus(back[v]);
                loss[v] = loss[v].Plus((axis == 0 ? (faces with { Shift = 1 }).Load(graph, v) : face).Minus(faces.Load(graph, v)));
                List<Write> writes = [new(faces, v, face)];
                if (sent is not null)
                    writes.Add(new(sent, v, forth[v]));
                if (waiting is not null && waited is not null)
                {
                    writes.Add(new(waiting, v, loss[v]));
                    loss[v] = waited.Load(graph, v);
                }

                next[v] = before.Load(graph, v).Minus(loss[v]).Named("new_" + law.Names[v]);
                Expr[] beforeStoring = axis == law.Dimensions - 1 ? [next[v]] : axis == 0 ? [loss[v]] : [];
                steps.Add(new Evaluate($"{law.Names[v]} along {"xyz"[axis]}.", beforeStoring));
                steps.Add(new Store("", writes, Overwrites: true));
            }
        }

        steps.AddRange([new NewState("The new U of the row behind.", next), survey.Of(next, places[1])]);
        return new(steps) { Places = places, Prefetched = ([Place.Input], loss.Length) };
    }
}
