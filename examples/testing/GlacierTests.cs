using System.Text.RegularExpressions;
using Vklb;
using Xunit;

public class GlacierTests
{
    [Fact]
    public void AWaveMovesFiveTimesAsFastAsTheIce()
    {
        var (glacier, u) = (new Glacier(), new Glacier.State(2));
        var iceSpeed = glacier.Flux(u, Vec.UnitX).Thickness / u.Thickness;
        Assert.Equal(5 * iceSpeed, glacier.Formulas(dimensions: 1).MaxSpeed(u, axis: 0), 1e-12);
    }

    // After a change to the law or to Vklb, read the *.received.txt that this leaves, and rename it to *.verified.txt.
    [Fact]
    public Task TheGeneratedFormulasAreThoseThatWereReviewed()
    {
        var folder = Path.Combine(AttributeReader.GetProjectDirectory(), "obj", "generated");
        var file = Directory.GetFiles(folder, "Glacier_*.Scalar.g.cs", SearchOption.AllDirectories).Single();

        // The flux and its Jacobian along x. The whole file would do too, but it also changes with the scheme.
        var methods = Regex.Matches(
            File.ReadAllText(file), @"^    private static void (Flux|Jacobian)X\(.*?^    }",
            RegexOptions.Multiline | RegexOptions.Singleline);
        return Verify(string.Join("\n\n", methods.Select(method => method.Value).Distinct()));
    }
}
