using System.Runtime.InteropServices;
using ScottPlot;
using SkiaSharp;
using Vklb.Cli.Input;
using Vklb.Cli.Output;

namespace Vklb.Cli.Plots;

/// <summary>
/// Makes plots in the tool's own font, since a cluster node often has none, and saves them side by side.
/// </summary>
internal static class Canvas
{
    private const string Font = "Vklb Sans";
    private const int TitleHeight = 34;

    private static readonly Lazy<SKTypeface> Typeface = new(Install);

    /// <summary>
    /// Asked before any of Skia's objects is made, since without the library even their finalizers would throw.
    /// </summary>
    private static readonly Lazy<bool> IsAvailable =
        new(() => NativeLibrary.TryLoad("libSkiaSharp", typeof(SKCanvas).Assembly, null, out _));

    /// <summary>Whether a picture was wanted that could not be drawn.</summary>
    public static bool HasLeftOut { get; private set; }

    /// <summary>To be asked before each picture. Not every platform has the native code that draws.</summary>
    public static bool CanDraw()
    {
        HasLeftOut = !IsAvailable.Value;
        return IsAvailable.Value;
    }

    public static Plot NewPlot()
    {
        GC.KeepAlive(Typeface.Value);
        var plot = new Plot();
        plot.Grid.MajorLineColor = Colors.Black.WithAlpha(0.06);
        return plot;
    }

    /// <summary>
    /// Draws a throwaway plot. Done on another thread while a run starts, it has the drawing code compiled by the time
    /// it is needed.
    /// </summary>
    public static void WarmUp() => Task.Run(() =>
    {
        if (IsAvailable.Value)
            Charts.Lines(
                null, "", [new("x", "y", [new("y", [0, 1], [0, 1]), new("y", [0, 1], [1, 0], IsSolution: true)])]);
    });

    /// <summary>The plots are made only if they can be drawn.</summary>
    public static void Save(string? path, string title, IEnumerable<Plot> wanted, int width, int height)
    {
        if (!CanDraw())
            return;
        var plots = wanted.ToList();
        var across = plots.Count == 4 ? 2 : Math.Min(plots.Count, 3);
        using var surface = SKSurface.Create(
            new SKImageInfo(across * width, TitleHeight + ((plots.Count + across - 1) / across * height)));
        surface.Canvas.Clear(SKColors.White);
        foreach (var (i, plot) in plots.Index())
        {
            surface.Canvas.Save();
            surface.Canvas.Translate(i % across * width, TitleHeight + (i / across * height));
            surface.Canvas.ClipRect(new(0, 0, width, height));
            plot.Render(surface.Canvas, width, height);
            surface.Canvas.Restore();
            plot.Dispose();
        }

        using var font = new SKFont(Typeface.Value, 16);
        using var paint = new SKPaint { IsAntialias = true };
        surface.Canvas.DrawText(title, across * width / 2f, 24, SKTextAlign.Center, font, paint);
        using var pixels = surface.PeekPixels();
        using var png = pixels.Encode(new SKPngEncoderOptions(SKPngEncoderFilterFlags.NoFilters, 4))!;
        AtomicFile.Write(path, png.SaveTo);
    }

    private static SKTypeface Install()
    {
        var typeface = SKTypeface.FromStream(new InputFile("DejaVuSans.ttf", IsBuiltIn: true).OpenBytes());
        Fonts.FontResolvers.Insert(0, new OneFont(typeface));
        Fonts.Default = Font;
        return typeface;
    }

    private sealed class OneFont(SKTypeface typeface) : IFontResolver
    {
        public SKTypeface CreateTypeface(
            string fontName, FontWeight weight, FontSlant slant, FontSpacing width) => typeface;

        public SKTypeface CreateTypeface(string fontName, bool bold, bool italic) => typeface;
    }
}
