namespace Vklb.Lanes;

/// <summary>
/// A vector of doubles, for the runtime's own loops. They are short, so the JIT inlines these operators.
/// Every operation rounds alike at every width.
/// </summary>
internal unsafe interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract T Of(double value);

    static abstract T Load(double* from);

    static abstract void Store(T a, double* to);

    static abstract T operator +(T a, T b);

    static abstract T operator -(T a, T b);

    static abstract T operator -(T a);

    static abstract T operator *(T a, T b);

    static abstract T operator /(T a, T b);

    static abstract T Abs(T a);

    static abstract T Sqrt(T a);

    static abstract T Min(T a, T b);

    static abstract T Max(T a, T b);

    /// <summary>a·b + c.</summary>
    static abstract T MultiplyAdd(T a, T b, T c);

    /// <summary><c>a &lt; b ? yes : no</c> in each lane.</summary>
    static abstract T IfLess(T a, T b, T yes, T no);

    static abstract double Largest(T a);
}
