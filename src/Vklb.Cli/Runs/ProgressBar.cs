using Spectre.Console;

namespace Vklb.Cli.Runs;

internal static class ProgressBar
{
    /// <summary>
    /// Does work under a bar with the time left, on standard error. The work reports the share of it that is done.
    /// </summary>
    public static T Show<T>(string title, Func<Action<double>, T> work) => AnsiConsole
        .Create(new() { Out = new AnsiConsoleOutput(Console.Error) })
        .Progress()
        .AutoClear(true)
        .Columns(new TaskDescriptionColumn(), new ProgressBarColumn(),
            new PercentageColumn(), new RemainingTimeColumn())
        .Start(context =>
        {
            var (task, shown) = (context.AddTask(Markup.Escape(title), maxValue: 1), 0L);
            return work(share =>
            {
                if (Environment.TickCount64 - shown >= 100)
                    (task.Value, shown) = (share, Environment.TickCount64);
            });
        });
}
