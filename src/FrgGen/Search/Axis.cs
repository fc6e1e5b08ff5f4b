namespace FrgGen.Search;

/// <summary>A parameter to continue in, and a coordinate for it in which a step of 0.3 is a moderate change anywhere.</summary>
internal sealed record Axis(string Name, Func<Problem, DoubleDouble> Get, Func<Problem, DoubleDouble, Problem> Set, Func<double, double> ToCoordinate, Func<double, double> FromCoordinate)
{
    public static Axis Dimension { get; } = new("d", problem => problem.Dimension, (problem, d) => problem with { Dimension = d }, d => Math.Log(d - 1), p => 1 + Math.Exp(p));

    public static Axis Components { get; } = new("N", problem => problem.N, (problem, n) => problem with { N = n }, n => Math.Log(n + 8), p => Math.Exp(p) - 8);

    public static Axis Alpha { get; } = new("alpha", problem => problem.Alpha, (problem, alpha) => problem with { Alpha = alpha }, Math.Log, Math.Exp);

    public static Axis RhoEta { get; } = new("rho-eta", problem => problem.RhoEta, (problem, point) => problem with { RhoEta = point }, point => point / 4, p => 4 * p);

    /// <summary>d, N, alpha or a parameter of the model.</summary>
    public static Axis? Find(FlowDefinition model, string name)
    {
        var index = model.Parameters.Select(parameter => parameter.Key).ToList().IndexOf(name);
        return index < 0 ? Array.Find([Dimension, Components, Alpha], axis => axis.Name == name) : new Axis(
            name,
            problem => problem.Parameters[index],
            (problem, value) => problem with { Parameters = [.. problem.Parameters.Select((old, i) => i == index ? value : old)] },
            Math.Asinh,
            Math.Sinh);
    }
}
