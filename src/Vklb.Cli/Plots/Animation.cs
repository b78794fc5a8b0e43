using Sdcb.SimdCodecs.Gif;
using SkiaSharp;
using Vklb.Cli.Output;

namespace Vklb.Cli.Plots;

/// <summary>Joins the frames' pictures into a GIF that loops.</summary>
internal static class Animation
{
    /// <summary>
    /// The encoder holds every frame, to choose one palette for all. A longer series is thinned evenly.
    /// </summary>
    private const int MostFrames = 250;

    private static readonly TimeSpan Shown = TimeSpan.FromSeconds(0.1), LastShown = TimeSpan.FromSeconds(1);

    public static void Write(string path, IEnumerable<string> pictures)
    {
        // A resumed run may plot other variables, in pictures of another size.
        var sizes =
            pictures.Where(File.Exists).Select(file => (File: file, SKBitmap.DecodeBounds(file).Size)).ToArray();
        if (sizes is not [.., (_, { IsEmpty: false } size)])
            return;
        string[] files = [.. sizes.Where(each => each.Size == size).Select(each => each.File)];
        var stride = (files.Length + MostFrames - 1) / MostFrames;
        GifAnimationFrame[] frames =
        [
            .. files[..^1].Where((_, i) => i % stride == 0)
                .Select(file => new GifAnimationFrame(Pixels(file, size), Shown)),
            new(Pixels(files[^1], size), LastShown),
        ];
        AtomicFile.Write(
            path, stream => stream.Write(GifEncoder.EncodeAnimation(frames, size.Width, size.Height, channels: 3)));
    }

    private static byte[] Pixels(string file, SKSizeI size)
    {
        using var bitmap = SKBitmap.Decode(file, new SKImageInfo(size.Width, size.Height, SKColorType.Rgba8888))
            ?? throw new IOException($"cannot read {file}");
        var rgba = bitmap.GetPixelSpan();
        var rgb = new byte[3 * size.Width * size.Height];
        for (var pixel = 0; 3 * pixel < rgb.Length; pixel++)
            rgba.Slice(4 * pixel, 3).CopyTo(rgb.AsSpan(3 * pixel));
        return rgb;
    }
}
