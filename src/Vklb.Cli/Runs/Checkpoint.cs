using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using Vklb.Cli.Cases;
using Vklb.Cli.Output;
using Vklb.Stepping;

namespace Vklb.Cli.Runs;

/// <summary>
/// The file from which a run goes on: a mark, the format version, the header, a record for each cell in the grid's own
/// order, and a checksum of all that. Nothing in it depends on threads or ranks.
/// </summary>
internal static class Checkpoint
{
    public const string FileName = "checkpoint.vklb";

    private const int Version = 1;
    private const int PrefixLength = 16;

    private static ReadOnlySpan<byte> Mark => "VKLBCKPT"u8;

    /// <summary>Every rank must call it.</summary>
    public static void Write(string path, Case subject, Solver solver, Journal journal) => AtomicFile.Write(solver.Domain.Ranks.Rank == 0 ? path : null, stream =>
    {
        var hash = new XxHash3();
        void Put(ReadOnlySpan<byte> bytes)
        {
            hash.Append(bytes);
            stream.Write(bytes);
        }

        var header = CheckpointHeader.Of(subject, solver, journal).ToBytes();
        Put([.. Mark, .. BitConverter.GetBytes(Version), .. BitConverter.GetBytes(header.Length), .. header]);
        solver.SaveRecords((_, _, records) => Put(MemoryMarshal.AsBytes(records)));
        stream.Write(hash.GetCurrentHash());
    }, durable: true);

    /// <summary>Puts a run back as a checkpoint has it. Rank 0 checks the whole file, and each rank reads its own cells.</summary>
    public static Journal Restore(string path, Case subject, Solver solver)
    {
        InputException Refusal(string cause) => new($"cannot resume from {path}: {cause}");
        using var stream = File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16)
            : throw Refusal("there is no such checkpoint");
        var prefix = new byte[PrefixLength];
        if (stream.ReadAtLeast(prefix, PrefixLength, throwOnEndOfStream: false) < PrefixLength || !prefix.AsSpan().StartsWith(Mark))
            throw Refusal("it is damaged, or is not a checkpoint");
        if (BinaryPrimitives.ReadInt32LittleEndian(prefix.AsSpan(8)) is not Version and var version)
            throw Refusal($"it is damaged or from a later release: its format version is {version}, and this release reads {Version}");
        Span<double> damaged = [solver.Domain.Ranks.Rank == 0 && !IsWhole(stream) ? 1 : 0];
        solver.Domain.Ranks.Max(damaged);
        if (damaged[0] > 0)
            throw Refusal("it is damaged: its checksum does not match");

        var header = ReadHeader(stream, BinaryPrimitives.ReadInt32LittleEndian(prefix.AsSpan(12)))
            ?? throw Refusal("it is damaged: its header cannot be read");
        if (header.Mismatch(subject, solver) is { } mismatch)
            throw Refusal(mismatch);
        var (start, record) = (stream.Position, solver.RecordLength * sizeof(double));
        if (stream.Length != start + (solver.Domain.Cells.Size.Volume * record) + sizeof(ulong) || header.Journal.History.Count == 0)
            throw Refusal("it is damaged: its length is wrong");

        solver.Restore(header.Numbers, (first, _, records) =>
        {
            stream.Position = start + (solver.Domain.Cells.IndexOf(first) * record);
            stream.ReadExactly(MemoryMarshal.AsBytes(records));
        });
        return solver.Clock.Time <= subject.End
            ? header.Journal
            : throw Refusal($"it is at t = {solver.Clock.Time}, after the case's end at {subject.End}");
    }

    private static CheckpointHeader? ReadHeader(FileStream stream, int length)
    {
        try
        {
            stream.Position = PrefixLength;
            var bytes = new byte[length >= 0 && length < stream.Length ? length : 0];
            stream.ReadExactly(bytes);
            return CheckpointHeader.Parse(bytes);
        }
        catch (Exception error) when (error is IOException or FormatException)
        {
            return null;
        }
    }

    private static bool IsWhole(FileStream stream)
    {
        var (hash, buffer) = (new XxHash3(), new byte[1 << 20]);
        stream.Position = 0;
        for (var left = stream.Length - sizeof(ulong); left > 0; left -= buffer.Length)
        {
            var chunk = buffer.AsSpan(0, (int)Math.Min(left, buffer.Length));
            stream.ReadExactly(chunk);
            hash.Append(chunk);
        }

        stream.ReadExactly(buffer, 0, sizeof(ulong));
        return buffer.AsSpan().StartsWith(hash.GetCurrentHash());
    }
}
