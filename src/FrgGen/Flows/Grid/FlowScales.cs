namespace FrgGen.Flows;

/// <summary>A dimension in powers of k, such as d − 2 + η.</summary>
/// <param name="Canonical">Its value at η = 0.</param>
/// <param name="PerEta">The factor of η.</param>
internal readonly record struct ScalingDimension(double Canonical, double PerEta)
{
    public double At(double eta) => Canonical + (PerEta * eta);

    /// <summary>The dimensionless value of a quantity with this dimension that is 1 in the units of Λ.</summary>
    public double UnitAt(Snapshot snapshot) => Math.Exp((Canonical * snapshot.Time) + (PerEta * snapshot.LogZ));
}

/// <summary>The dimensions of V and ρ, as the model states them, and the other scales that a flow measures against.</summary>
internal sealed class FlowScales
{
    public FlowScales(FixedPointProblem problem)
    {
        var values = problem
            .Model.Parameters.Select(parameter => parameter.Key)
            .Prepend("N")
            .Prepend("d")
            .Zip(problem.KernelParameters)
            .ToDictionary();
        ScalingDimension Parse(string text)
        {
            var formula = FormulaParser
                .Parse(text, "A dimension", [.. values.Keys, "eta"])
                .Replace(node => values.TryGetValue(node.Symbol ?? "", out var value) ? Formula.Of(value) : null);
            return new(formula.At(0).High, (formula.At(1) - formula.At(0)).High);
        }

        (Mass, Field) = (Parse(problem.Model.Traits.MassDimension), Parse(problem.Model.Traits.FieldDimension));
        var nodes = LoopNodes.Create<Real64>(problem, LoopRule.For(problem, FlowAccuracy.MaxDigits));
        var lowest = nodes.Select(node => (node.Y + node.Regulator[0]).Leading).DefaultIfEmpty(1).Min();
        Pole = problem.Model.HasLoops ? Math.Min(lowest, problem.RegulatorMass) : 1;
        Fermions = FermionLoop.Of(problem);
        Rho = 3 * (2 + Math.Abs(problem.Model.Traits.Fields.At(problem.N.High)));
    }

    /// <summary>The dimension of V.</summary>
    public ScalingDimension Mass { get; }

    /// <summary>The dimension of ρ.</summary>
    public ScalingDimension Field { get; }

    /// <summary>The least of y + r(y). A propagator with a unit kinetic term has its pole where its mass is minus this.</summary>
    public double Pole { get; }

    /// <summary>The range of ρ that the loops shape. It is about twice the ρ₀ of a fixed point in three dimensions.</summary>
    public double Rho { get; }

    /// <summary>Null without a Yukawa coupling.</summary>
    public FermionLoop? Fermions { get; }

    /// <summary>The dimensionless value of an external field H, which is ∂U/∂φ = V √(2ρ).</summary>
    public double ExternalField(double field, Snapshot snapshot) =>
        field == 0 ? 0 : field * Mass.UnitAt(snapshot) * Math.Sqrt(Field.UnitAt(snapshot));
}
