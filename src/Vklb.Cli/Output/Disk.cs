using System.Runtime.InteropServices;

namespace Vklb.Cli.Output;

internal static class Disk
{
    private const int Interrupted = 4;

    /// <summary>EINVAL, and ENOTSUP on macOS and on Linux: the file system has no such thing.</summary>
    private static readonly int[] Unsupported = [22, OperatingSystem.IsMacOS() ? 45 : 95];

    private static readonly SystemCall? Fsync =
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "fsync", out var address)
            ? Marshal.GetDelegateForFunctionPointer<SystemCall>(address)
            : null;

    [UnmanagedFunctionPointer(CallingConvention.Cdecl, SetLastError = true)]
    private delegate int SystemCall(int descriptor);

    /// <summary>
    /// Returns once a file is on the disk itself. On Unix .NET ignores a failure of fsync, which is often the only word
    /// of a full quota or a lost server, and is reported only once; so it is called here first.
    /// </summary>
    public static void Sync(FileStream stream)
    {
        stream.Flush();
        while (Fsync is not null && Fsync((int)stream.SafeFileHandle.DangerousGetHandle()) != 0)
        {
            var error = Marshal.GetLastPInvokeError();
            if (Unsupported.Contains(error))
                break;
            if (error != Interrupted)
                throw new IOException(Marshal.GetPInvokeErrorMessage(error));
        }

        stream.Flush(flushToDisk: true);
    }
}
