namespace Vklb.Generators.Algebra.NormalForm;

/// <summary>
/// Finds the textbook's form of a formula that the chain rule has swollen. It multiplies the formula out into a sum of
/// monomials, in which ρ·ρ⁻¹ cancels, and factors that again. Unlike <see cref="Simplifier"/>, it changes how a formula
/// rounds.
/// </summary>
/// <param name="atoms">
/// Sums that are not to be multiplied out, because they are divided by or would lose digits.
/// </param>
internal sealed class Normaliser(Graph graph, ICollection<Expr> atoms)
{
    private const int MostTerms = 64;

    private readonly Residues residues = new();
    private readonly Dictionary<Expr, Term[]> expansions = [];

    /// <summary>
    /// The simplest expression known of each residue: the variables, and the coefficients met so far.
    /// </summary>
    private readonly Dictionary<long, Expr> simplest = [];

    public bool AreEqual(Expr a, Expr b) => residues.Of(a) == residues.Of(b);

    /// <summary>Notes values that a longer formula may turn out to be.</summary>
    public void Remember(IEnumerable<Expr> values)
    {
        foreach (var value in values)
            Recall(value);
    }

    /// <summary>The cheaper of a formula and its normal form.</summary>
    public Expr Simplify(Expr x) => Known(x) ?? Cheaper(x, Factor(Expand(x)));

    /// <summary>The same, but only where it all comes down to one term, so that nothing shared is lost.</summary>
    public Expr Collapse(Expr x) => Known(x) ?? (Expand(x) is { Length: <= 1 } terms ? Cheaper(x, Factor(terms)) : x);

    /// <summary>A formula of one term as a quotient of two that need no division; null for any other.</summary>
    public (Expr Top, Expr Bottom)? AsQuotient(Expr x)
    {
        if (Expand(x) is not { Length: 1 } terms)
            return null;
        var bottom = terms[0].Monomial.Factors.Where(factor => factor.Power < 0)
            .Aggregate(Monomial.One, (product, factor) => product * Monomial.Of(factor.Atom, -factor.Power));
        return ((terms[0].Monomial * bottom).Times(terms[0].Coefficient), bottom.Times(graph.One));
    }

    private Expr Cheaper(Expr x, Expr rival) => Cost.Of([rival], IsAtom) < Cost.Of([x], IsAtom) ? rival : x;

    private bool IsAtom(Expr x) =>
        x.Op is not (Op.Add or Op.Subtract or Op.Negate or Op.Multiply or Op.Divide) || atoms.Contains(x);

    private Expr? Known(Expr x)
    {
        var residue = residues.Of(x);
        return residue == 0 ? graph.Zero
            : residue == 1 ? graph.One
            : residue == Residues.Negate(1) ? -graph.One
            : simplest.TryGetValue(residue, out var same) ? same
            : simplest.TryGetValue(Residues.Negate(residue), out var opposite) ? -opposite
            : null;
    }

    private Expr Recall(Expr x) => Known(x) ?? (simplest[residues.Of(x)] = x);

    private Term[] Expand(Expr x)
    {
        if (!expansions.TryGetValue(x, out var terms))
            expansions[x] = terms = MultiplyOut(x) is { Length: <= MostTerms } few
                ? few
                : [new(graph.One, Monomial.Of(x))];
        return terms;
    }

    private Term[]? MultiplyOut(Expr x)
    {
        if (x.Rate == Rate.PerRow)
            return Collect([new(x, Monomial.One)]);
        if (Known(x) is { } known && known != x)
            return known.Op == Op.Negate ? Negated(Expand(known[0])) : Expand(known);
        return IsAtom(x) ? null : x.Op switch
        {
            Op.Add => Collect([.. Expand(x[0]), .. Expand(x[1])]),
            Op.Subtract => Collect([.. Expand(x[0]), .. Negated(Expand(x[1]))]),
            Op.Negate => Negated(Expand(x[0])),
            Op.Multiply => Product(Expand(x[0]), Expand(x[1])),
            _ => Product(Expand(x[0]), [Reciprocal(x[1])]),
        };
    }

    private Term Reciprocal(Expr x) => Expand(x) is { Length: 1 } terms
        ? new(1 / terms[0].Coefficient, terms[0].Monomial.Inverse)
        : new(graph.One, Monomial.Of(x, -1));

    private static Term[] Negated(Term[] terms) =>
        [.. terms.Select(term => term with { Coefficient = -term.Coefficient })];

    private Term[]? Product(Term[] a, Term[] b) => a.Length * b.Length > 4 * MostTerms
        ? null
        : Collect(a.SelectMany(_ => b, (x, y) => new Term(x.Coefficient * y.Coefficient, x.Monomial * y.Monomial)));

    private Term[] Collect(IEnumerable<Term> terms) =>
    [
        .. terms.GroupBy(term => term.Monomial, term => term.Coefficient)
            .Select(like => new Term(Recall(like.Aggregate((a, b) => a + b)), like.Key))
            .Where(term => !term.Coefficient.Is(0)),
    ];

    /// <summary>Horner's rule, on the factor that most terms have; then on the coefficients that terms share.</summary>
    private Expr Factor(Term[] terms)
    {
        var common = terms.SelectMany(term => term.Monomial.Divisors).GroupBy(divisor => divisor)
            .Where(uses => uses.Count() > 1).OrderByDescending(uses => uses.Count()).FirstOrDefault()?.Key;
        if (common is not null)
        {
            var has = terms.ToLookup(term => term.Monomial.Divisors.Contains(common));
            var inner = Factor([.. has[true].Select(term => term with { Monomial = term.Monomial * common.Inverse })]);
            return common.Times(inner) + Factor([.. has[false]]);
        }

        Expr Size(Term term) => term.Coefficient.Op == Op.Negate ? term.Coefficient[0] : term.Coefficient;
        Expr Signed(Term term) => term.Monomial.Times(term.Coefficient.Op == Op.Negate ? -graph.One : graph.One);
        return terms.GroupBy(Size)
            .Select(like => like.Count() == 1
                ? like.First().Monomial.Times(like.First().Coefficient)
                : like.Key * like.Select(Signed).Aggregate((a, b) => a + b))
            .Aggregate(graph.Zero, (sum, part) => sum + part);
    }
}
