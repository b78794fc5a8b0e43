using Vklb.Generators.Model;

namespace Vklb.Generators.Algebra.NormalForm;

/// <summary>A product of whole powers of atoms, negative ones included, in the order of the atoms' age.</summary>
internal sealed record Monomial(EquatableArray<(Expr Atom, int Power)> Factors)
{
    public static readonly Monomial One = new(new EquatableArray<(Expr, int)>([]));

    public Monomial Inverse => new(Factors.Select(factor => (factor.Atom, -factor.Power)).ToEquatable());

    /// <summary>Each atom to the power 1 or −1.</summary>
    public IEnumerable<Monomial> Divisors => Factors.Select(factor => Of(factor.Atom, Math.Sign(factor.Power)));

    public static Monomial Of(Expr atom, int power = 1) => new(new EquatableArray<(Expr, int)>([(atom, power)]));

    public static Monomial operator *(Monomial a, Monomial b) => new(a.Factors.Concat(b.Factors)
        .GroupBy(factor => factor.Atom, (atom, same) => (Atom: atom, Power: same.Sum(factor => factor.Power)))
        .Where(factor => factor.Power != 0)
        .OrderBy(factor => factor.Atom.Id)
        .ToEquatable());

    /// <summary>A multiple of it. Each negative power is a reciprocal, which all formulas then share.</summary>
    public Expr Times(Expr coefficient) => Factors
        .OrderBy(factor => factor.Power < 0)
        .SelectMany(factor => Enumerable.Repeat(factor.Power > 0
            ? factor.Atom
            : 1 / factor.Atom, Math.Abs(factor.Power)))
        .Aggregate(coefficient, (product, factor) => product * factor);
}

/// <summary>A monomial with a coefficient that is the same in every cell.</summary>
internal readonly record struct Term(Expr Coefficient, Monomial Monomial);
