using System.CommandLine;
using Vklb.Paper;

var folder = new Option<string>(
    "--out")
{ Description = "The folder for the figures and the report", DefaultValueFactory = _ => "out/paper" };
var cells = new Option<int>("--orszag-tang")
{
    Description =
    "Cells along each side for Orszag-Tang; the paper has 2048",
    DefaultValueFactory = _ => 512
};
var chosen = new Argument<string[]>("STUDY") { Description = "The studies to run [default: all]" }
    .AcceptOnlyFromAmong("profiles", "sweeps", "omega", "c", "convergence", "orszag-tang");
var command = new RootCommand("Redoes the studies of Brown, Chaudhry and Shadid.") { chosen, folder, cells };
command.SetAction(parsed =>
{
    var studies = new Studies(parsed.GetRequiredValue(folder));
    (string Name, Action Run)[] all =
    [
        ("profiles", studies.Profiles), ("sweeps", studies.UpwindSweeps),
        ("omega", studies.Omega), ("c", studies.NoDiffusion),
        ("convergence", studies.Convergence), ("orszag-tang", () => studies.OrszagTang(parsed.GetValue(cells))),
    ];
    foreach (var (name, run) in all.Where(study => parsed.GetValue(chosen) is not { Length: > 0 } names
        || names.Contains(study.Name)))
        run();
});
return command.Parse(args).Invoke();
