using System.Globalization;

namespace Vklb.Mpi;

/// <summary>What the environment says of the launcher that started this process.</summary>
/// <param name="Rank">This process's number.</param>
/// <param name="Count">How many were started, if the launcher tells.</param>
/// <param name="Libraries">The libraries that may speak to it, the likeliest first.</param>
internal sealed record Launcher(int Rank, int? Count, string[] Libraries)
{
    public const string LibraryVariable = "VKLB_MPI_LIBRARY";

    private static readonly string[] OpenMpi = ["libmpi.so.40", "libmpi.40.dylib"];
    private static readonly string[] Mpich = ["libmpich.so.12", "libmpi.so.12", "libmpi.12.dylib"];

    /// <summary>The fewest processes that it can have started, for a launcher that does not tell how many.</summary>
    public int Fewest { get; private init; } = 1;

    /// <summary>Null for a process that runs alone, which needs no MPI.</summary>
    public static Launcher? Detect() =>
        Detect(Environment.GetEnvironmentVariable, ParentName, !Console.IsInputRedirected);

    /// <param name="variable">Reads the environment.</param>
    /// <param name="parent">The name of the program that started this one.</param>
    /// <param name="hasTerminal">Whether standard input is a terminal, which under a launcher it is not.</param>
    public static Launcher? Detect(Func<string, string?> variable, Func<string?> parent, bool hasTerminal)
    {
        int? Number(string name) =>
            int.TryParse(variable(name), CultureInfo.InvariantCulture, out var value) ? value : null;

        // An interactive shell that srun started has a rank's variables, and hands them down to every command.
        var slurmTasks = Number("SLURM_STEP_NUM_TASKS");
        if (slurmTasks is not null && hasTerminal)
            return null;

        Launcher? launcher = null;
        if (Number("OMPI_COMM_WORLD_RANK") is { } open)
            launcher = new(open, Number("OMPI_COMM_WORLD_SIZE"), OpenMpi);
        else if (Number("PMI_ID") is { } id && variable("PMI_PORT") is not null)
            launcher = new(id, null, Mpich) { Fewest = Math.Max(id + 1, Number("MPI_LOCALNRANKS") ?? 1) };
        else if (Number("PMI_RANK") is { } pmi)
            launcher = new(pmi, Number("PMI_SIZE"), [.. Mpich, .. OpenMpi]);
        else if (Number("PMIX_RANK") is { } pmix)
            launcher = new(pmix, slurmTasks, [.. OpenMpi, .. Mpich]);
        else if (slurmTasks is not null && parent() == "slurmstepd")
            launcher = new(Number("SLURM_PROCID") ?? 0, slurmTasks, [.. Mpich, .. OpenMpi]);

        return launcher is null or { Count: 1 } ? null
            : variable(LibraryVariable) is { Length: > 0 } path ? launcher with { Libraries = [path] }
            : launcher;
    }

    private static string? ParentName()
    {
        try
        {
            var line =
                File.ReadLines("/proc/self/status").First(line => line.StartsWith("PPid:", StringComparison.Ordinal));
            return File.ReadAllText($"/proc/{line["PPid:".Length..].Trim()}/comm").Trim();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}

/// <summary>MPI could not be started, or reported a fault.</summary>
internal sealed class MpiException(string message) : Exception(message);
