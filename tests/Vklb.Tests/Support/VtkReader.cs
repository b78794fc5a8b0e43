namespace Vklb.Tests.Support;

/// <summary>Reads the tool's output with VTK's own reader.</summary>
internal static class VtkReader
{
    private const string Python = "/usr/bin/python3";

    private static readonly Lazy<bool> IsPresent = new(() =>
    {
        using var box = new Sandbox();
        return File.Exists(Python) && box.Execute(Python, "-c", "import vtkmodules.vtkIOXML").ExitCode == 0;
    });

    public static void SkipIfMissing() => Skip.IfNot(IsPresent.Value, "needs the system package python3-vtk9");

    public static void AssertSeriesMatchesTables(Sandbox box, string results) =>
        Assert.Equal("4 frames agree", box.Execute(Python,
            Path.Combine(Sandbox.Repository, "tests", "Vklb.Tests", "Support", "compare_vtk.py"), results)
                .Succeeded().Output.Trim());
}
