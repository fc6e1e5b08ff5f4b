using FrgGen.FlowEquation;

namespace FrgGen.FixedPoints;

/// <summary>
/// Finds the critical point of a model with fermions just below four dimensions, where its Yukawa coupling h and its
/// quartic coupling λ are small. Their one-loop flows are read from the model's own kernel at the origin:
/// ḣ = (ε/2) h − c h³ and λ̇ = (ε − 2η) λ − A λ² + B h⁴, with η = a h².
/// </summary>
internal sealed class YukawaBranch
{
    // The couplings and the ρ at which the kernel is read. Their squares are negligible, and yet above rounding.
    private const double Small = 1e-4;

    // The distances from d = 4 that are tried. The first saves most of the way, and the others are safer.
    private static readonly double[] Distances = [0.2, 0.05, 0.01];

    private readonly FixedPointProblem problem;
    private readonly PointFlow<Real64> flow;
    private readonly int yukawa;

    private YukawaBranch(FixedPointProblem problem)
    {
        (this.problem, yukawa) = (problem, Fermions.Yukawa(problem.Model));
        flow = PointFlow<Real64>.Create(problem, LoopNodes.Create<Real64>(problem, LoopRule.For(problem, 7)), 2);
    }

    /// <summary>The lowest order, in a dimension from the problem's own up. Null if one loop has no such point.</summary>
    public static RoughFixedPoint? Start(FixedPointProblem problem) =>
        (
            from distance in Distances
            where problem.Dimension.High < 4
            let near = problem with
            {
                Dimension = 4 - distance > problem.Dimension.High ? 4 - distance : problem.Dimension,
                FreeOrder = Fermions.LowestOrder,
            }
            let guess = new YukawaBranch(near).Guess()
            let found = guess is null ? null : new RoughFixedPoint(near, guess).Converge(out _)
            where found is not null && Resembles(found.Profile, guess, problem.Model)
            select found.Regrid()
        ).FirstOrDefault();

    /// <summary>Newton's method may also find the Gaussian point, or the one whose fermions are decoupled.</summary>
    private static bool Resembles(Profile found, Profile guess, FlowDefinition model)
    {
        var name = model.Functions[Fermions.Yukawa(model)].Name;
        static double Slope(Profile profile) =>
            (profile.At(profile.Names[0], profile.Extent / 2) - profile.Values[0][0].High);
        return found.At(name, 0) / guess.At(name, 0) is > 0.5 and < 2 && Slope(found) / Slope(guess) is > 0.4 and < 2.5;
    }

    private Profile? Guess()
    {
        var epsilon = 4 - problem.Dimension.High;
        var weak = Math.Sqrt(Small);

        // Each η is what keeps its normalized function from flowing.
        var etas = new double[PointFlow<Real64>.CountEtas(problem.Model.Functions)];
        Evaluate(weak, 0, etas);
        foreach (var (f, function) in problem.Model.Functions.Index().Where(f => f.Item.Normalized))
        {
            etas[function.AnomalousDimension] = flow.Rate(f)[0].Leading;
        }

        var (fermionTadpole, b) = (flow.Rate(0)[0].Leading / Small, Slope() / (Small * Small));
        Evaluate(weak, 0, etas);
        var c = ((epsilon / 2) - (flow.Rate(yukawa)[0].Leading / weak)) / Small;
        var h2 = epsilon / (2 * c);
        var eta = etas[0] * h2 / Small;

        Evaluate(0, Small, new double[etas.Length]);
        var (bosonTadpole, a) = (flow.Rate(0)[0].Leading / Small, (epsilon - (Slope() / Small)) / Small);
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

    /// <summary>The rate of λ.</summary>
    private double Slope() => (flow.Rate(0)[1] - flow.Rate(0)[0]).Leading / Small;

    /// <summary>The rates at the origin and beside it, with no mass and no coupling but these.</summary>
    private void Evaluate(double h, double lambda, double[] etas)
    {
        (flow.Rho[0], flow.Rho[1]) = (0, Small);
        for (var i = 0; i < etas.Length; i++)
        {
            flow.Input(PointFlow<Real64>.Eta + i).Fill(etas[i]);
        }

        for (var f = 0; f < flow.Functions; f++)
        {
            flow.Input(flow.Variable(f)).Fill(f == yukawa ? h : problem.Model.Functions[f].Frozen);
        }

        flow.Input(flow.Variable(0))[1] = lambda * Small;
        flow.Input(flow.Variable(0, 1)).Fill(lambda);
        flow.Evaluate(withPartials: false);
    }
}
