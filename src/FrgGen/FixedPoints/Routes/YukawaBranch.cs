namespace FrgGen.FixedPoints;

/// <summary>
/// Finds the critical point of a model with fermions just below four dimensions, where its Yukawa coupling h and its
/// quartic coupling λ are small. Their one-loop flows are read from the model's own kernel at the origin:
/// ḣ = (ε/2) h − c h³ and λ̇ = (ε − 2η) λ − A λ² + B h⁴, with η = a h².
/// </summary>
internal static class YukawaBranch
{
    private const double Small = RatesAtOrigin.Small;

    // The distances from d = 4 that are tried. The first saves most of the way, and the others are safer.
    private static readonly double[] Distances = [0.2, 0.05, 0.01];

    /// <summary>The lowest order, in a dimension from the problem's own up. Null if one loop has no such point.</summary>
    public static RoughFixedPoint? Start(FixedPointProblem problem) =>
        (
            from distance in Distances
            where problem.Dimension.High < 4
            let near = problem with
            {
                Dimension = 4 - distance > problem.Dimension.High ? 4 - distance : problem.Dimension,
                FreeOrder = problem.Model.Traits.LowestOrder,
            }
            let guess = Guess(near)
            let found = guess is null ? null : new RoughFixedPoint(near, guess).Converge(out _)
            where found is not null && Resembles(found.Profile, guess, problem.Model)
            select found.Regrid()
        ).FirstOrDefault();

    /// <summary>
    /// With a vector and few fermions there can be two critical points, and the way down from four dimensions leads to
    /// either. The physical one is that of many fermions. This is an Npsi at which it is the only one, if the problem has fewer.
    /// </summary>
    public static double? ManyComponents(FixedPointProblem problem) =>
        problem
            is {
                Model.Traits.Start: OneLoopStart.YukawaCoupling,
                N.High: > 1 and var n,
                Parameters: [{ High: > 0 } npsi]
            }
        && npsi.High < 2 * n
            ? 2 * n
            : null;

    /// <summary>Newton's method may also find the Gaussian point, or the one whose fermions are decoupled.</summary>
    private static bool Resembles(Profile found, Profile guess, FlowDefinition model)
    {
        var name = model.Functions[model.Traits.YukawaCoupling!.Value].Name;
        static double Slope(Profile profile) =>
            (profile.At(profile.Names[0], profile.Extent / 2) - profile.Values[0][0].High);
        return found.At(name, 0) / guess.At(name, 0) is > 0.5 and < 2 && Slope(found) / Slope(guess) is > 0.4 and < 2.5;
    }

    private static Profile? Guess(FixedPointProblem problem)
    {
        var (epsilon, yukawa, weak) = (
            4 - problem.Dimension.High,
            problem.Model.Traits.YukawaCoupling!.Value,
            Math.Sqrt(Small)
        );
        var origin = new RatesAtOrigin(problem, digits: 7);

        origin.Evaluate((0, Small));
        var (bosonTadpole, a) = (origin.Rate(0) / Small, (epsilon - (origin.RateOfCoupling(0) / Small)) / Small);

        origin.Evaluate((yukawa, weak));
        var (fermionTadpole, b) = (origin.Rate(0) / Small, origin.RateOfCoupling(0) / (Small * Small));

        // Each η is what keeps its normalized function from flowing.
        foreach (var (f, function) in problem.Model.Functions.Index().Where(f => f.Item.Normalized))
        {
            origin.Etas[function.AnomalousDimension] = origin.Rate(f);
        }

        origin.Evaluate((yukawa, weak));
        var c = ((epsilon / 2) - (origin.Rate(yukawa) / weak)) / Small;
        var h2 = epsilon / (2 * c);
        var eta = origin.Etas[0] * h2 / Small;
        var linear = epsilon - (2 * eta);
        var lambda = (linear + Math.Sqrt((linear * linear) + (4 * a * b * h2 * h2))) / (2 * a);
        var mass = -((bosonTadpole * lambda) + (fermionTadpole * h2)) / 2;

        // The unwanted solution grows like e^S, with S = drift × ρ over the diffusion, which is 2ρ/(N + 2) of the tadpole.
        var diffusion = 2 * bosonTadpole / (problem.N.High + 2);
        var extent = (ResolutionRule.RoughExponent * diffusion + 2 * bosonTadpole) / (problem.Dimension.High - 2 + eta);
        return h2 > 0 && lambda > 0 && extent > 0
            ? Profile.Sample(
                extent,
                eta,
                new Dictionary<string, Func<double, double>>
                {
                    [problem.Model.Functions[0].Name] = rho => mass + (lambda * rho),
                    [problem.Model.Functions[yukawa].Name] = _ => Math.Sqrt(h2),
                }
            )
            : null;
    }
}
