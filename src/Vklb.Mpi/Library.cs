using System.Runtime.InteropServices;

namespace Vklb.Mpi;

/// <summary>
/// The few MPI functions that a run needs. A handle is an int in MPICH's binary interface and a pointer in Open MPI's;
/// both travel in a register, so one signature serves. Statuses are always ignored, so their layouts do not matter.
/// </summary>
internal sealed unsafe class Library
{
    public const int ThreadFunneled = 1;

    private readonly nint module;

    private Library(nint module)
    {
        this.module = module;
        var isOpenMpi = NativeLibrary.TryGetExport(module, "ompi_mpi_comm_world", out _);
        World = isOpenMpi ? Export("ompi_mpi_comm_world") : 0x44000000;
        Byte = isOpenMpi ? Export("ompi_mpi_byte") : 0x4c00010d;
        Double = isOpenMpi ? Export("ompi_mpi_double") : 0x4c00080b;
        Max = isOpenMpi ? Export("ompi_mpi_op_max") : 0x58000001;
        InPlace = isOpenMpi ? 1 : -1;
        IgnoreStatus = isOpenMpi ? 0 : 1;

        InitThread = (delegate* unmanaged<void*, void*, int, int*, int>)Export("MPI_Init_thread");
        Finish = (delegate* unmanaged<int>)Export("MPI_Finalize");
        Abort = (delegate* unmanaged<nint, int, int>)Export("MPI_Abort");
        CommRank = (delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_rank");
        CommSize = (delegate* unmanaged<nint, int*, int>)Export("MPI_Comm_size");
        CommDup = (delegate* unmanaged<nint, nint*, int>)Export("MPI_Comm_dup");
        Allreduce = (delegate* unmanaged<nint, void*, int, nint, nint, nint, int>)Export("MPI_Allreduce");
        Allgather = (delegate* unmanaged<void*, int, nint, void*, int, nint, nint, int>)Export("MPI_Allgather");
        Allgatherv =
            (delegate* unmanaged<void*, int, nint, void*, int*, int*, nint, nint, int>)Export("MPI_Allgatherv");
        Ssend = (delegate* unmanaged<void*, int, nint, int, int, nint, int>)Export("MPI_Ssend");
        Recv = (delegate* unmanaged<void*, int, nint, int, int, nint, nint, int>)Export("MPI_Recv");
        Isend = (delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int>)Export("MPI_Isend");
        Irecv = (delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int>)Export("MPI_Irecv");
        Ibarrier = (delegate* unmanaged<nint, nint*, int>)Export("MPI_Ibarrier");
        Wait = (delegate* unmanaged<nint*, nint, int>)Export("MPI_Wait");
        Test = (delegate* unmanaged<nint*, int*, nint, int>)Export("MPI_Test");
    }

    public nint World { get; }

    public nint Byte { get; }

    public nint Double { get; }

    public nint Max { get; }

    public nint InPlace { get; }

    public nint IgnoreStatus { get; }

    public delegate* unmanaged<void*, void*, int, int*, int> InitThread { get; }

    public delegate* unmanaged<int> Finish { get; }

    public delegate* unmanaged<nint, int, int> Abort { get; }

    public delegate* unmanaged<nint, int*, int> CommRank { get; }

    public delegate* unmanaged<nint, int*, int> CommSize { get; }

    public delegate* unmanaged<nint, nint*, int> CommDup { get; }

    public delegate* unmanaged<nint, void*, int, nint, nint, nint, int> Allreduce { get; }

    public delegate* unmanaged<void*, int, nint, void*, int, nint, nint, int> Allgather { get; }

    public delegate* unmanaged<void*, int, nint, void*, int*, int*, nint, nint, int> Allgatherv { get; }

    public delegate* unmanaged<void*, int, nint, int, int, nint, int> Ssend { get; }

    public delegate* unmanaged<void*, int, nint, int, int, nint, nint, int> Recv { get; }

    public delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int> Isend { get; }

    public delegate* unmanaged<nint, int, nint, int, int, nint, nint*, int> Irecv { get; }

    public delegate* unmanaged<nint, nint*, int> Ibarrier { get; }

    public delegate* unmanaged<nint*, nint, int> Wait { get; }

    public delegate* unmanaged<nint*, int*, nint, int> Test { get; }

    public static Library Load(string[] names)
    {
        foreach (var name in names)
        {
            if (NativeLibrary.TryLoad(name, out var module)
                && NativeLibrary.TryGetExport(module, "MPI_Init_thread", out _))
                return new(module);
        }

        throw new MpiException(
            $"started by an MPI launcher, but no MPI library could be loaded (tried {string.Join(", ", names)}). "
            + $"Install the launcher's library, or give its path in {Launcher.LibraryVariable}");
    }

    private nint Export(string name) =>
        NativeLibrary.TryGetExport(module, name, out var address)
            ? address
            : throw new MpiException($"the MPI library has no {name}");
}
