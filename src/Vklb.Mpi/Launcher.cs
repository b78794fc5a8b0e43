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

    /// <summary>Null for a process that runs alone, which needs no MPI.</summary>
    public static Launcher? Detect()
    {
        var launcher = Number("OMPI_COMM_WORLD_RANK") is { } open ? new Launcher(open, Number("OMPI_COMM_WORLD_SIZE"), OpenMpi)
            : Number("PMI_RANK") is { } pmi ? new(pmi, Number("PMI_SIZE"), [.. Mpich, .. OpenMpi])
            : Number("PMIX_RANK") is { } pmix ? new(pmix, Number("SLURM_STEP_NUM_TASKS"), [.. OpenMpi, .. Mpich])
            : Number("SLURM_STEP_NUM_TASKS") is { } tasks ? new(Number("SLURM_PROCID") ?? 0, tasks, [.. Mpich, .. OpenMpi])
            : null;
        return launcher is null or { Count: 1 } ? null
            : Environment.GetEnvironmentVariable(LibraryVariable) is { Length: > 0 } path ? launcher with { Libraries = [path] }
            : launcher;
    }

    private static int? Number(string variable) =>
        int.TryParse(Environment.GetEnvironmentVariable(variable), CultureInfo.InvariantCulture, out var value) ? value : null;
}

/// <summary>MPI could not be started, or reported a fault.</summary>
internal sealed class MpiException(string message) : Exception(message);
