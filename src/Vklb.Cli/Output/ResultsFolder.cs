using System.Text;
using System.Text.RegularExpressions;
using Vklb.Cli.Cases;

namespace Vklb.Cli.Output;

/// <summary>
/// A case's hold on its folder. The folder remembers whose results it has, and is locked while a command writes there.
/// </summary>
internal sealed partial class ResultsFolder : IDisposable
{
    private const string OwnerFile = ".vklb-case";

    private readonly FileStream owner;

    public ResultsFolder(Case subject, CaseRequest request, bool isResumed = false)
    {
        Folder = PathOf(subject, request);
        try
        {
            Directory.CreateDirectory(Folder);
            owner = new(this[OwnerFile], FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            var hint = File.Exists(this[OwnerFile]) && error is IOException ? ", as another run may be doing so" : "";
            throw new InputException($"cannot write results in '{Folder}'{hint}: {error.Message}");
        }

        using var reader = new StreamReader(owner, leaveOpen: true);
        var previous = reader.ReadToEnd();
        if (previous == subject.Name)
            return;

        bool IsResult(string path) => IsRunFile(Path.GetFileName(path)) || StudyFile().IsMatch(Path.GetFileName(path));

        // A checkpoint that was copied here alone has already been checked against the case.
        if (!request.Force && !(isResumed && previous == "") && Directory.EnumerateFiles(Folder).Any(IsResult))
        {
            Dispose();
            var other = previous == "" ? "an unknown case" : $"the case '{previous}'";
            throw new InputException(
                $"'{Folder}' holds the results of {other}; choose another folder with --out, or replace them with --force");
        }

        owner.SetLength(0);
        owner.Write(Encoding.UTF8.GetBytes(subject.Name));
        owner.Flush();
    }

    public string Folder { get; }

    public string this[string name] => Path.Combine(Folder, name);

    public static string PathOf(Case subject, CaseRequest request) =>
        request.Folder ?? Path.Combine("out", subject.Name);

    /// <summary>
    /// Removes what an earlier run wrote, but for the files to keep and those that the case itself reads.
    /// </summary>
    public void Clear(Case subject, Func<string, bool> keep)
    {
        var inputs = subject.Settings.Files.Select(file => Path.GetFullPath(file.Path)).ToArray();
        if (subject.Output.Gauges.Length > 0 && inputs.Contains(Path.GetFullPath(this[GaugeTable.FileName])))
            throw new InputException(
                $"the case reads {this[GaugeTable.FileName]}, and its gauges would replace it; choose another --out");
        foreach (var path in Directory.GetFiles(Folder).Where(path => IsRunFile(Path.GetFileName(path))).ToArray())
        {
            if (!keep(Path.GetFileName(path)) && !inputs.Contains(Path.GetFullPath(path)))
                File.Delete(path);
        }
    }

    /// <summary>Users have files named gauges.csv too. A run's own has the list of its places beside it.</summary>
    public bool IsRunFile(string name) => RunFile().IsMatch(name)
        && (name is not (GaugeTable.FileName or "gauges.png") || File.Exists(this[GaugeTable.PlacesName]));

    public void Dispose() => owner.Dispose();

    [GeneratedRegex(
        @"^((final|last-good|frame-\d+)(\.\d+)?\.(csv|p?vti|png|picture)|frames\.(pvd|gif)|gauges\.(csv|png)"
        + @"|gauge-places\.csv|history\.csv|summary\.json|checkpoint\.vklb)(\.\d+\.partial)?$")]
    private static partial Regex RunFile();

    [GeneratedRegex(@"^(convergence|stability)\.(csv|png)$")]
    private static partial Regex StudyFile();
}
