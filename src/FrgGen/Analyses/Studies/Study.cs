using FrgGen.Files;

namespace FrgGen.Analyses;

/// <summary>The solves of one study, the quantities that it follows, and its figures.</summary>
internal sealed record StudyData(
    IReadOnlyList<StudyCase> Cases,
    IReadOnlyList<StudyQuantity> Quantities,
    IReadOnlyList<StudyFigure> Figures
);

/// <summary>Runs a study, and tabulates its solves.</summary>
internal static class Study
{
    private const string Header =
        "study,model,N,d,regulator,alpha,role,rho_max,intervals,stencil,nodes,precision,"
        + "integral_error,jacobian_points,epsilon,quantity,re,im,error,failure\n";

    public static StudyResult Run(
        StudyKind kind,
        FlowDefinition model,
        SolveOptions options,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    )
    {
        Func<StudySetup, StudyData> study = kind switch
        {
            StudyKind.Compactification => CompactificationStudy.Run,
            StudyKind.Discretization => DiscretizationStudy.Run,
            StudyKind.Eigenvalues => EigenvalueStudy.Run,
            StudyKind.Integration => IntegrationStudy.Run,
            StudyKind.Jacobian => JacobianStudy.Run,
            _ => throw new ArgumentException($"There is no study '{kind}'."),
        };

        // With Litim's regulator the LPA has no integral left to study.
        var regulator = options.Regulator ?? (kind == StudyKind.Integration ? Regulator.Exponential : null);
        options = options with { Regulator = regulator };
        var setup = new StudySetup(model, options, progress, cancellation);
        var data = study(setup);
        var failed = data.Cases.Count(entry => entry.Solution is null);
        var rows =
            from entry in data.Cases
            from quantity in data.Quantities
            where entry.Solution is null || entry.Value(quantity) is not null
            select Row(kind, setup.Problem, entry, quantity);
        return new StudyResult(model, setup.Problem.Describe(options))
        {
            Kind = kind,
            Figures = data.Figures,
            Csv = Header + string.Concat(rows),
            Remarks =
                failed > 0
                    ? [Note("failed-solves", $"{failed} of the {data.Cases.Count} solves failed; the CSV says why.")]
                    : [],
        };
    }

    private static string Row(StudyKind kind, FixedPointProblem problem, StudyCase entry, StudyQuantity quantity)
    {
        var numerics = entry.Solution?.Numerics ?? entry.Numerics;
        var value = entry.Value(quantity);
        return Csv.Line([
            Json.Name(kind),
            Csv.Text(problem.Model.Name),
            Csv.Number(problem.N),
            Csv.Number(problem.Dimension),
            Csv.Text(problem.Regulator.Name),
            Csv.Number(problem.Alpha),
            entry.Reference is null ? "reference" : "case",
            Csv.Number(numerics.RhoMax),
            Csv.Number(numerics.Intervals),
            Csv.Number(numerics.Stencil),
            Csv.Number(numerics.Nodes),
            Json.Name(entry.Precision),
            Csv.Number(entry.IntegralError),
            numerics.JacobianPoints is null ? "analytic" : Csv.Number(numerics.JacobianPoints),
            Csv.Number(numerics.JacobianPoints is null ? null : numerics.Epsilon),
            quantity.Name,
            Csv.Number(value?.Re),
            Csv.Number(value?.Im),
            Csv.Number(entry.Error(quantity)),
            Csv.Text(entry.Failure ?? ""),
        ]);
    }
}
