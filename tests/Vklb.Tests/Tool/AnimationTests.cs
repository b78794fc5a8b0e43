using SkiaSharp;
using static Vklb.Tests.Support.Sandbox;

namespace Vklb.Tests.Tool;

public sealed class AnimationTests : IDisposable
{
    private readonly Sandbox box = new();

    public void Dispose() => box.Dispose();

    [Fact]
    public void AGifHasEveryFrameThoughTheRunWasResumed()
    {
        var path = box.Write("case.toml", OutputTests.Lopsided(20, 6));
        box.Run(path, Set("output.formats=['gif']", "time.end=0.1")).Succeeded();
        box.Run(path, ["--resume", .. Set("output.formats=['gif']")]).Succeeded();

        using var gif = SKCodec.Create(box["out/frames.gif"]);
        Assert.Equal(4, gif.FrameCount);
        foreach (var frame in new[] { 0, 3 })
        {
            using SKBitmap shown = new(gif.Info), drawn = SKBitmap.Decode(box[$"out/frame-0000{frame}.png"]);
            gif.GetPixels(gif.Info, shown.GetPixels(), new SKCodecOptions(frame));
            Assert.InRange(shown.Pixels.Zip(drawn.Pixels, (a, b) => Math.Abs(a.Green - b.Green)).Average(), 0, 1);
        }
    }

    [Fact]
    public void AGifNeedsFrames() => box.Run("sod", Set("output.formats=['gif']")).Failed(2, "output.every");
}
