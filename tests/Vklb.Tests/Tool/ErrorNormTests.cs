using static Vklb.Tests.Support.Sandbox;

namespace Vklb.Tests.Tool;

/// <summary>Errors are of what [exact] gives, and of nothing else.</summary>
public sealed class ErrorNormTests : IDisposable
{
    private const string Stream = """
        model = "euler"
        grid = { lower = [0, 0], upper = [1, 1], cells = [8, 8] }
        boundary = { x = "periodic", y = "periodic" }
        initial = { density = 1, velocity = [2, 3], pressure = 1 }
        time.end = 0.01
        output.formats = []

        """;

    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Theory]
    [InlineData("density=1", "density")]
    [InlineData("density=1,velocity_x=2,pressure=1", "density velocity_x pressure")]
    [InlineData("density=1,momentum_y=3,momentum_z=0,energy=9", "density momentum_y energy")]
    [InlineData(
        "density=1,velocity=[2,3],pressure=1", "density momentum_x momentum_y energy velocity_x velocity_y pressure")]
    public void AComponentThatIsLeftOutHasNoError(string exact, string names)
    {
        box.Run(box.Write("case.toml", Stream), Set($"exact={{{exact}}}")).Succeeded();
        var errors = box.Summary().GetProperty("errors").EnumerateObject().ToArray();
        Assert.Equal(names.Split(' ').Order(), errors.Select(error => error.Name).Order());
        Assert.All(errors, error => Assert.Equal(0, error.Value.GetProperty("l1").GetDouble(), 1e-13));
    }

    /// <summary>The mean of the radius over a disc is 2/3, less what the midpoint rule misses.</summary>
    [Fact]
    public void InRoundGeometryErrorsAreWeightedByVolume()
    {
        string[] disc = ["grid.geometry=axisymmetric", "boundary={}", "initial.velocity=[0,0]", "exact.density=1 + x"];
        box.Run(box.Write("case.toml", Stream), Set(disc)).Succeeded();
        Assert.Equal((2.0 / 3) - (1.0 / 384), box.Figure("errors", "density", "l1"), 1e-12);
    }

    [Theory]
    [InlineData("density\n1\n2\n3\n6\n")]
    [InlineData("x,y,density\n0.5,0.25,1.5\n0.5,0.75,4.5\n")]
    public void AReferenceMayHaveCellsOfAnotherShape(string table)
    {
        box.Write("right.csv", table);
        box.Run(box.Write("case.toml", Stream), Set("grid.cells=[8,1]", "exact.file=right.csv")).Succeeded();
        Assert.Equal(2, box.Figure("errors", "density", "l1"), 1e-12);
    }

    [Theory]
    [InlineData("{velocity_y='3 + x'}")]
    [InlineData("{density=1,velocity=[2,'3 + x'],pressure=1}")]
    [InlineData("{file='right.csv'}")]
    public void TheErrorThatIsShownIsNotOfAVariableThatAnyRunGetsRight(string exact)
    {
        box.Write("right.csv", "density,velocity_y\n1,3.25\n1,3.75\n1,3.25\n1,3.75\n");
        var path = box.Write("case.toml", $"exact = {exact}\n{Stream}");
        Assert.Matches(@"second\s+velocity_y error: l1 = 5.0000e-01", box.Run(path).Succeeded().Output);
        var study = Sandbox.Vklb("converge", path, "--cells", "8", "--out", box["out"]).Succeeded().Output;
        Assert.Matches(@"(?s)error of velocity_y.*5.0000e-01", study);
    }
}
