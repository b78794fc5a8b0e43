using System.IO.Compression;
using System.Text;
using System.Text.Unicode;

namespace Vklb.Cli.Input;

/// <summary>
/// A text file on disk or built into the tool. This is the one place that decodes what users have saved.
/// </summary>
internal sealed record InputFile(string Path, bool IsBuiltIn = false)
{
    private const int Largest = 1_000_000;

    /// <summary>Enough to get past a title, and to see some rows.</summary>
    private const int HeadLines = 300;
    private const int HeadBytes = 1 << 18;

    public static IEnumerable<InputFile> BuiltIn(string folder, string extension) =>
        typeof(InputFile).Assembly.GetManifestResourceNames()
        .Where(name => name.StartsWith(folder, StringComparison.Ordinal)
            && name.EndsWith(extension, StringComparison.Ordinal))
        .Order(StringComparer.Ordinal).Select(name => new InputFile(name, IsBuiltIn: true));

    public string Stem => System.IO.Path.GetFileNameWithoutExtension(Path);

    public bool Exists => IsBuiltIn
        ? typeof(InputFile).Assembly.GetManifestResourceInfo(Path) is not null
        : File.Exists(Path);

    /// <summary>
    /// A file that this one names. A case written on Windows finds it whatever the slashes and the letter case.
    /// </summary>
    public InputFile Beside(string name)
    {
        var folder = System.IO.Path.GetDirectoryName(Path) ?? "";
        name = name.Trim().Replace('\\', '/');
        if (IsBuiltIn)
        {
            var resource = name.StartsWith("../", StringComparison.Ordinal) ? name[3..] : $"{folder}/{name}";
            return new InputFile(resource, IsBuiltIn: true) is { Exists: true } inside ? inside : new(name);
        }

        var path = System.IO.Path.Combine(folder, name);
        var parent = System.IO.Path.GetDirectoryName(path) is { Length: > 0 } given ? given : ".";
        var alike = File.Exists(path) || !Directory.Exists(parent)
            ? []
            : Directory.GetFiles(parent).Where(file => System.IO.Path.GetFileName(file)
                .Equals(System.IO.Path.GetFileName(path), StringComparison.OrdinalIgnoreCase)).ToArray();
        return new(alike is [var only] ? only : path);
    }

    public Stream OpenBytes()
    {
        try
        {
            var stream = IsBuiltIn ? typeof(InputFile).Assembly.GetManifestResourceStream(Path)! : File.OpenRead(Path);
            return stream.CanSeek && IsGzip(stream) ? new GZipStream(stream, CompressionMode.Decompress) : stream;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(
                $"{Path}: cannot be read: {(File.Exists(Path) ? error.Message : "there is no such file")}");
        }
    }

    public InputException Fault(long line, string cause) => new($"{Path}, line {line}: {cause}");

    /// <summary>Reads a file of any size.</summary>
    public void Read(Action<TextReader> read) => Guard(() =>
    {
        using var text =
            new StreamReader(OpenBytes(), Detect(Head(HeadBytes)), detectEncodingFromByteOrderMarks: true, 1 << 16);
        read(text);
        return text;
    });

    /// <summary>The lines that show what a file is. A very long one is cut short.</summary>
    public string[] FirstLines()
    {
        var bytes = Head(HeadBytes);
        var lines = Decode(bytes).Split('\n');
        return [.. lines.SkipLast(bytes.Length == HeadBytes && lines.Length > 1 ? 1 : 0).Take(HeadLines)];
    }

    /// <summary>The whole of a small file, with \n for every line end.</summary>
    public string ReadAll()
    {
        var bytes = Head(Largest + 1);
        return bytes.Length <= Largest
            ? Decode(bytes)
            : throw new InputException($"{Path}: the file is over the limit of 1 MB");
    }

    private static bool IsGzip(Stream stream)
    {
        var isGzip = stream.ReadByte() == 0x1F && stream.ReadByte() == 0x8B;
        stream.Position = 0;
        return isGzip;
    }

    private static string Decode(byte[] bytes)
    {
        using var reader =
            new StreamReader(new MemoryStream(bytes), Detect(bytes), detectEncodingFromByteOrderMarks: true);
        return reader.ReadToEnd().TrimStart('\uFEFF').TrimEnd('\u001A').Replace("\r\n", "\n").Replace('\r', '\n');
    }

    /// <summary>
    /// The encoding, should there be no byte-order mark. What is not UTF-8 is taken as Western; only comments and file
    /// names could tell.
    /// </summary>
    private static Encoding Detect(byte[] head)
    {
        int Zeros(int parity) => head.Take(256).Where((value, i) => value == 0 && i % 2 == parity).Count();
        if (Math.Max(Zeros(0), Zeros(1)) > Math.Min(head.Length, 256) / 4)
            return Zeros(1) > Zeros(0) ? Encoding.Unicode : Encoding.BigEndianUnicode;
        return Utf8.ToUtf16(head, new char[head.Length], out _, out _, replaceInvalidSequences: false,
            isFinalBlock: false) != System.Buffers.OperationStatus.InvalidData
            ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!;
    }

    private byte[] Head(int length) => Guard(() =>
    {
        using var stream = OpenBytes();
        var bytes = new byte[length];
        return bytes[..stream.ReadAtLeast(bytes, length, throwOnEndOfStream: false)];
    });

    private T Guard<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is InvalidDataException or NotSupportedException)
        {
            throw new InputException($"{Path}: the file is damaged, cut short or not text: {error.Message}");
        }
    }
}
