namespace Vklb.Stepping;

/// <summary>The dimension as a type, so that the JIT drops the other axes from a loop.</summary>
internal interface ISpace
{
    static abstract int Dimensions { get; }
}

internal readonly struct Space1 : ISpace
{
    public static int Dimensions => 1;
}

internal readonly struct Space2 : ISpace
{
    public static int Dimensions => 2;
}

internal readonly struct Space3 : ISpace
{
    public static int Dimensions => 3;
}
