using Vklb.Generators.Algebra;

namespace Vklb.Generators.Model;

/// <summary>Mirrors the runtime's enum of the same name.</summary>
internal enum Role
{
    Derived,
    Flux,
    Speeds,
    Primitive,
    Source,
    Product,
    Diffusion,
    GridMaximum,
}

/// <summary>The types that a law's marked methods take and give.</summary>
internal enum Shape
{
    Double,
    Vec,
    Mat,
    State,
    Doubles,
    Vecs,
}

/// <summary>
/// A marked method: how generated code calls it on a list of numbers, and where that call would not return.
/// </summary>
/// <param name="Role">What it is marked as.</param>
/// <param name="Name">In C#.</param>
/// <param name="Receiver">
/// What to call it on, where <c>law</c> is the object; null if it is private to a base class.
/// </param>
/// <param name="Arguments">The type of each, and how many numbers it takes.</param>
/// <param name="Result">The same.</param>
/// <param name="Conditions">A graph whose inputs are the numbers of the arguments.</param>
/// <param name="Failures">Each way to throw or not to end, with its node in that graph.</param>
internal sealed record LawMethod(
    Role Role,
    string Name,
    string? Receiver,
    EquatableArray<(Shape Shape, int Numbers)> Arguments,
    (Shape Shape, int Numbers) Result,
    GraphImage Conditions,
    EquatableArray<(string Cause, int Condition)> Failures);
