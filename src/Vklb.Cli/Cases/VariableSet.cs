using Vklb.Laws;

namespace Vklb.Cli.Cases;

/// <summary>
/// The conserved or the primitive variables of a law: one of the two ways in which a case gives a state.
/// </summary>
internal sealed record VariableSet(Law Law, bool IsPrimitive)
{
    public Component[] Members => IsPrimitive ? Law.Primitive : Law.Conserved;

    public void ToState(ReadOnlySpan<double> values, Span<double> u)
    {
        if (!IsPrimitive)
        {
            values.CopyTo(u);
            return;
        }

        Law.FromPrimitive(values, u);
        Law.DryOut(u);
    }
}
