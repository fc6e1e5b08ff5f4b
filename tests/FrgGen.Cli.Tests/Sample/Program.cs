using FrgGen;

// Uses every part of the library from the packages alone. PackageTests builds and runs it.
var model = new MyModel();
var options = new SolveOptions { N = 2 };

var scan = Solver.Scan(
    model,
    new ScanOptions("N", 1, 3, 3) { File = OutputFile.Prepare("scan.csv", OutputFileKind.Scan) }
);
Console.WriteLine($"scan: {scan.Rows.Count} rows, nu = {scan.Rows[^1].Nu.Value:F8}");

var optimum = Solver.FindStationaryPoints(model, options).Nu.Principal!;
Console.WriteLine($"optimum: nu = {optimum.Value:F6} at alpha = {optimum.Alpha:F2}");

FixedPointFile.Save(Solver.Solve(model, options with { Alpha = optimum.Alpha, Eigenfunctions = true }), "point.json");
var saved = FixedPointFile.Load("point.json");
Console.WriteLine(
    $"reloaded: nu = {Solver.Solve(model, saved.Options).Nu.Value:F6}, {saved.Eigenfunctions.Count} eigenfunctions"
);

var lpa = new FrgGen.Models.ONLocalPotential();
Console.WriteLine($"shot: nu = {Solver.Shoot(lpa).FixedPoints[0].Nu.Value:F7}");
Console.WriteLine($"estimate: nu = {Solver.EstimateTruncation([lpa, model], options).Nu!.Value:F2}");
Console.WriteLine($"study: {Solver.RunStudy(StudyKind.Compactification, lpa).Figures[0].Name}");

var fromFile = new ModelCatalog { CacheFolder = null }.Load("app/MyModel.cs");
Console.WriteLine($"equations: {EquationPrinter.Print(fromFile).Split('\n')[0]}");
