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

    private const int Version = 2;
    private const int PrefixLength = 16;

    private static ReadOnlySpan<byte> Mark => "VKLBCKPT"u8;

    /// <summary>Every rank must call it.</summary>
    public static void Write(string path, Case subject, Solver solver, Journal journal) =>
        AtomicFile.Write(solver.Domain.Ranks.Rank == 0 ? path : null, stream =>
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

    /// <summary>
    /// Puts a run back as a checkpoint has it. Rank 0 checks the whole file, and each rank reads its own cells.
    /// </summary>
    public static Journal Restore(string path, Case subject, Solver solver)
    {
        InputException Refusal(string cause) => new($"cannot resume from {path}: {cause}");
        using var stream = Open(path) ?? throw Refusal("there is no such checkpoint");
        var (version, headerLength) = ReadPrefix(stream) ?? throw Refusal("it is damaged, or is not a checkpoint");
        if (version is < 1 or > Version)
            throw Refusal(
                $"it is damaged or from a later release: its format version is {version}, and this release reads 1 to {Version}");
        Span<double> damaged = [solver.Domain.Ranks.Rank == 0 && !IsWhole(stream) ? 1 : 0];
        solver.Domain.Ranks.Max(damaged);
        if (damaged[0] > 0)
            throw Refusal("it is damaged: its checksum does not match");

        var header = ReadHeader(stream, headerLength) ?? throw Refusal("it is damaged: its header cannot be read");
        var earlier = version == 1 ? new CheckpointFormat1(header, subject, solver) : null;
        header = earlier?.Header ?? header;
        if (header.Mismatch(subject, solver) is { } mismatch)
            throw Refusal(mismatch);
        var (start, record) = (stream.Position, earlier?.RecordLength ?? solver.RecordLength);
        if (stream.Length != start + (solver.Domain.Cells.Size.Volume * record * sizeof(double)) + sizeof(ulong)
            || header.Journal.History.Count == 0)
            throw Refusal("it is damaged: its length is wrong");

        solver.Restore(header.Numbers, (first, count, records) =>
        {
            var stored = earlier is null ? records : new double[count * record];
            stream.Position = start + (solver.Domain.Cells.IndexOf(first) * record * sizeof(double));
            stream.ReadExactly(MemoryMarshal.AsBytes(stored));
            earlier?.Convert(stored, records);
        });
        return solver.Clock.Time <= subject.End
            ? header.Journal
            : throw Refusal($"it is at t = {solver.Clock.Time}, after the case's end at {subject.End}");
    }

    /// <summary>
    /// Whether a case of MHD at a fixed ω says nothing of robust cleaning, and its checkpoint has none. That run began
    /// before there was any, and should go on as it would have.
    /// </summary>
    public static bool HasPapersCleaning(string path, Case subject)
    {
        if (subject.Problem is not { Law.Declared: Models.Mhd, Scheme.Omega: not null }
            || subject.Settings[SchemeReader.RobustCleaning] is not null)
            return false;
        using var stream = Open(path);
        return stream is not null && ReadPrefix(stream) is var (version, length)
            && ReadHeader(stream, length) is { } header
            && (version == 1
                || header.Identity.Any(fact => fact.Value.EndsWith("robust_cleaning = 0", StringComparison.Ordinal)));
    }

    private static FileStream? Open(string path) =>
        File.Exists(path) ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.Read, 1 << 16) : null;

    private static (int Version, int HeaderLength)? ReadPrefix(FileStream stream)
    {
        var prefix = new byte[PrefixLength];
        return stream.ReadAtLeast(prefix, PrefixLength, throwOnEndOfStream: false) == PrefixLength
            && prefix.AsSpan().StartsWith(Mark)
            ? (BinaryPrimitives.ReadInt32LittleEndian(prefix.AsSpan(8)),
                BinaryPrimitives.ReadInt32LittleEndian(prefix.AsSpan(12)))
            : null;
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
