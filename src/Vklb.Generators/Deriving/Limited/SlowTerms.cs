using Vklb.Generators.Algebra;

namespace Vklb.Generators.Deriving.Limited;

/// <summary>Diffusion, and the hoop stress of round geometry.</summary>
internal sealed class SlowTerms(LimitedLaw limited)
{
    /// <summary>In round geometry x is the radius, and the law's z is the direction of the angle.</summary>
    private const int Angular = 2;

    private static readonly Place Cells = Place.Pitched("cells");

    private readonly SpecialisedLaw law = limited.Law;
    private readonly PrimitiveForm form = limited.Form;
    private readonly Graph graph = limited.Graph;

    /// <summary>H, such that the geometry adds (H − F)/r for each angle; then that numerator.</summary>
    public Kernel Hoop()
    {
        var turned = Turn(law.Whole(law.State), (x, z) => (-z, x));
        var hoop = form.InW(HoopOf([.. law.Along(Angular).Flux]).Minus(law.Product(Angular, turned)));
        var values = limited.Wetting.Guarded([.. hoop, .. limited.Linear[0].Flux]);
        values = form.At([.. values.Select(Rounding.Settle(values))], form.Load(Cells));
        var excess = hoop.Select((_, v) => values[v].Minus(values[hoop.Length + v]));
        return new([Place.Pitched("hoop").Write("", [.. values.Take(hoop.Length), .. excess])]);
    }

    /// <summary>The quantities whose gradients diffusion takes, with three components in every vector.</summary>
    public Kernel Potentials() => new([Cells.Write("", form.At(PotentialsInW(), form.Load(Cells)), form.W.Length)]);

    /// <summary>D; a bound on the diffusivity along the axis; and along the radius, the hoop term of D.</summary>
    public Kernel Diffusion(int axis)
    {
        var (face, p, potentials) = (Place.Pitched("faces"), form.W.Length, PotentialsInW());
        Expr[] gradients = [.. Enumerable.Range(p, 3 * potentials.Length).Select(run => face.Load(graph, run))];
        var flux = form.InW(law.Diffusion(axis, gradients));
        var hoop = axis == 0 && law.Dimensions < 3 ? form.InW(HoopOf(law.WholeDiffusion(Angular, gradients))) : [];

        // B = ∂D/∂(∂W) along the axis, in the primitive variables.
        var simplify = form.Normaliser.Simplify;
        var response = Vectors.MatrixOf(graph, p, unit =>
        {
            var slopes = Derivative.Product(potentials, unit)
                .SelectMany(slope => Enumerable.Range(0, 3).Select(d => d == axis ? slope : graph.Zero));
            var change = Derivative.Product(flux, [.. form.W.Select(_ => graph.Zero), .. slopes]);
            return limited.Linear[axis].ToPrimitive([.. change.Select(simplify)], simplify);
        });
        var bound = limited.Wetting.IsWet(form.W).Choose(Radius(response), graph.Zero);
        return new([Place.Pitched("flows").Write("", form.At([.. flux, bound, .. hoop], form.Load(face)))]);
    }

    /// <summary>
    /// Exact for a triangular matrix, and √|tr B²| otherwise. Neither depends on the units of the variables.
    /// </summary>
    private Expr Radius(Expr[][] b)
    {
        var pairs =
            form.Free.SelectMany(_ => form.Free, (i, j) => (Row: i, Column: j, Product: b[i][j] * b[j][i])).ToArray();
        return pairs.All(pair => pair.Row == pair.Column || pair.Product.Is(0))
            ? form.Free.Select(j => b[j][j].Abs()).Aggregate(Vectors.Max)
            : pairs.Select(pair => pair.Product.Abs()).Sum().Call("Sqrt");
    }

    private Expr[] PotentialsInW() => form.InW([.. law.Model.Gradients.SelectMany(quantity =>
        law.Quantities.First(each => each.Quantity.Name == quantity.Name).Values.Concat([graph.Zero, graph.Zero])
            .Take(quantity.Width))]);

    /// <summary>What a flux along the angle does to each vector, as the radial and angular directions turn.</summary>
    private Expr[] HoopOf(Expr[] flux) => law.Moving(Turn(flux, (x, z) => (z, -x)));

    /// <summary>Maps the x and z of each vector, and makes all else zero.</summary>
    private Expr[] Turn(Expr[] whole, Func<Expr, Expr, (Expr X, Expr Z)> map)
    {
        List<Expr> turned = [];
        foreach (var quantity in law.Model.Conserved)
        {
            if (quantity.IsVector && map(whole[turned.Count], whole[turned.Count + Angular]) is var (x, z))
                turned.AddRange([x, graph.Zero, z]);
            else
                turned.Add(graph.Zero);
        }

        return [.. turned];
    }
}
