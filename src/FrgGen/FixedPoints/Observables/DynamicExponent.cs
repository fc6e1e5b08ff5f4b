[assembly: Observable<DynamicExponent>]

namespace FrgGen.FixedPoints;

/// <summary>
/// The dynamic exponent of Model A. The statics do not depend on the friction, so its fixed point is found afterwards, on
/// the same grid. Its normalization X(0) = 1 gives η_X, and z = 2 − η + η_X.
/// </summary>
internal sealed class DynamicExponent() : Observable("z"), IOptionalObservable
{
    /// <summary>The orders of z are not known to lie on both sides of the true value.</summary>
    public override bool OrdersMayAlternate => false;

    public static Observable? For(FlowDefinition model, SolveOptions options)
    {
        if (!options.Dynamics)
        {
            return null;
        }

        CheckDerivable(model);
        OptionCheck.Require(
            model.Dynamics is not null,
            $"The friction of {model.Name} has not been derived. Add [Dynamics] to its class, or use ModelCatalog.WithDynamics."
        );
        return new DynamicExponent();
    }

    /// <summary>Refuses a model whose friction is not derived.</summary>
    public static void CheckDerivable(FlowDefinition model)
    {
        model.Require(Abilities.Dynamics);
        OptionCheck.Require(
            model.Functions.All(function => function.Order <= 2),
            $"The friction is derived up to second order, and {model.Name} is of a higher one. There, consistency needs "
                + "the terms with one derivative in time and two in space."
        );
    }

    public override Reading Read<T>(FlowSystem<T> fixedPoint, Resolution resolution, SpectrumRequest request)
    {
        var friction = Observables.SystemAbout(
            fixedPoint,
            fixedPoint.Problem with
            {
                Model = fixedPoint.Problem.Model.Dynamics!,
            },
            resolution
        );
        var layout = friction.Grid.Layout;

        // The start is the bare friction, X = 1.
        var x = new T[layout.Size];
        x.AsSpan(0, layout.GridSize).Fill(1);
        T[] bare = [.. x];
        var limits = new NewtonLimits(1e3 * T.Epsilon);
        if (Newton<T>.Solve(friction, x, limits) is { } failure)
        {
            x = NewtonHomotopy<T>.Solve(friction, bare, limits.Tolerance)
                ?? throw friction.Explain(failure).ToException("in the friction", "Try another alpha or regulator.");
        }

        return new((2 - fixedPoint.Flow.Input(PointFlow<T>.Eta)[0] + x[layout.FirstEta]).Widened);
    }

    public override IEnumerable<Remark> Remarks(FixedPointProblem problem, double value)
    {
        // An exponent is known to this.
        const double Rounding = 1e-6;
        if (problem.N.High >= 1 && value < 2 - Rounding)
        {
            yield return Doubt(
                "z-below-two",
                "z is below 2, which Model A does not allow. The truncation is not reliable with these settings."
            );
        }

        if (problem.Model.Functions.Any(function => function is { Normalized: true, Uniform: true }))
        {
            yield return Doubt(
                "z-with-constant-kinetic-term",
                "z - 2 is the difference of two anomalous dimensions. That of a constant Z is read at the minimum, and "
                    + "that of the friction from a whole function, so even its sign can be wrong. Make Z a function of rho."
            );
        }
    }
}
