namespace FrgGen.FixedPoints;

/// <summary>
/// A parameter to continue in, and a coordinate for it in which a step of 0.3 is a moderate change anywhere.
/// </summary>
internal sealed record ParameterAxis(
    string Name,
    Func<FixedPointProblem, DoubleDouble> Get,
    Func<FixedPointProblem, DoubleDouble, FixedPointProblem> Set,
    Func<double, double> ToCoordinate,
    Func<double, double> FromCoordinate
)
{
    public static ParameterAxis Dimension { get; } =
        new(
            "d",
            problem => problem.Dimension,
            (problem, d) => problem with { Dimension = d },
            DimensionCoordinate,
            DimensionAt
        );

    public static ParameterAxis Components { get; } =
        new(
            "N",
            problem => problem.N,
            (problem, n) => problem with { N = n },
            n => Math.Log(n + 8),
            p => Math.Exp(p) - 8
        );

    public static ParameterAxis Alpha { get; } =
        new("alpha", problem => problem.Alpha, (problem, alpha) => problem with { Alpha = alpha }, Math.Log, Math.Exp);

    public static ParameterAxis RhoEta { get; } =
        new(
            "rho-eta",
            problem => problem.RhoEta,
            (problem, point) => problem with { RhoEta = point },
            point => point / 4,
            p => 4 * p
        );

    /// <summary>Whether it is a source that makes the fixed point anisotropic.</summary>
    public bool BreaksSymmetry { get; init; }

    public double CoordinateOf(FixedPointProblem problem) => ToCoordinate(Get(problem).High);

    /// <summary>d, N, alpha or a parameter of the model.</summary>
    public static ParameterAxis? Find(FlowDefinition model, string name)
    {
        var index = model.Parameters.Select(parameter => parameter.Key).ToList().IndexOf(name);
        FixedPointProblem Set(FixedPointProblem problem, DoubleDouble value) =>
            problem with
            {
                Parameters = [.. problem.Parameters.Select((old, i) => i == index ? value : old)],
            };
        return index < 0
            ? Array.Find([Dimension, Components, Alpha], axis => axis.Name == name)
            : new ParameterAxis(name, problem => problem.Parameters[index], Set, Math.Asinh, Math.Sinh);
    }

    /// <summary>log(d − 1), continued below d = 1.5 by the logarithm of d that joins it smoothly.</summary>
    private static double DimensionCoordinate(double d) =>
        d >= 1.5 ? Math.Log(d - 1) : Math.Log(0.5) + (3 * Math.Log(d / 1.5));

    private static double DimensionAt(double coordinate) =>
        coordinate >= Math.Log(0.5) ? 1 + Math.Exp(coordinate) : 1.5 * Math.Exp((coordinate - Math.Log(0.5)) / 3);
}
