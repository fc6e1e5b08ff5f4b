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

var flow = Solver.Flow(lpa, new FlowOptions { Coupling = 0.1, Kappa = 0.5 });
Console.WriteLine($"flow: {flow.Phase}, with the columns {flow.Rows.ToCsv().Split('\n')[0]}");
Console.WriteLine($"critical: nu = {Solver.FindCriticalFlow(lpa, coupling: 0.1).Nu.Value:F4}");
Console.WriteLine($"equation of state: g4 = {Solver.FindEquationOfState(lpa).G4.Value:F3}");

var withRanks = new ModelCatalog { CacheFolder = null }.WithRank(lpa, rank: 1);
Console.WriteLine(
    $"rank 1: y = {Solver.Solve(withRanks, options with { Rank = 1 }).Sector!.Eigenvalues[0].Re.Value:F6}"
);

var fromFile = new ModelCatalog { CacheFolder = null }.Load("app/MyModel.cs");
Console.WriteLine($"equations: {EquationPrinter.Print(fromFile).Split('\n')[0]}");
