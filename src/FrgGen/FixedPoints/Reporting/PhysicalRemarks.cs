namespace FrgGen.FixedPoints;

/// <summary>Says where a solution is numerically right, and yet would mislead.</summary>
internal static class PhysicalRemarks
{
    // Twice the largest known value, which is 1/3 for the supersymmetric point with a complex field.
    private const double LargeFermionEta = 2.0 / 3;

    // A model without η has a ν that is too high by about four times the share of d − 2 that η would add: here by a quarter.
    private const double LargeNeglectedEta = 0.06;

    // Where η is this share of d − 2 + η, the ν of the LPA′ is a tenth off, and in two dimensions it can be twice the exact one.
    private const double LargeShareOfEta = 0.3;

    // The error that the truncations with fermions share is then a fifth of 1/ν.
    private const double LargeSharedError = 0.2;

    // Below this size an exponent is zero.
    private const double Negligible = 1e-6;

    private const string Recompile = " This model was compiled by FrgGen 0.1, which tells no kinds. Compile it again.";

    /// <summary>Every remark on the physics of a fixed point. Each computation that reports one passes them on.</summary>
    /// <param name="located">The rough point.</param>
    /// <param name="run">A solve of it, with the kinds of its eigenvalues.</param>
    public static Remark[] Of(RoughFixedPoint located, GridSolution run)
    {
        var quiet = located with { Problem = located.Problem with { Progress = null } };
        var (problem, drift) = (quiet.Problem, new AlphaDrift(quiet, run));
        Remark[] signs = [.. StabilityDoubts.OfSigns(problem, run, drift)];
        return
        [
            .. OfNumbers(problem, run),
            .. OfTruncation(problem, run),
            .. drift.Doubts(),
            .. signs.Length > 0 ? signs : StabilityDoubts.OfNearFold(quiet),
        ];
    }

    /// <summary>The same where no solve with kinds is at hand.</summary>
    public static Remark[] Of(RoughFixedPoint located) =>
        Of(located, located.WithKinds(KernelOutput.AllOf(located.Problem.Model)));

    /// <summary>Those that take no further solve.</summary>
    public static Remark[] OfOneSolve(FixedPointProblem problem, GridSolution run) =>
        [.. OfNumbers(problem, run), .. OfTruncation(problem, run), .. StabilityDoubts.OfSigns(problem, run)];

    private static IEnumerable<Remark> OfNumbers(FixedPointProblem problem, GridSolution run)
    {
        if (!problem.Model.Traits.HasCanonicalDimensions)
        {
            yield break;
        }

        if (problem.N.High >= 1 && run.Eta.High < -Negligible)
        {
            yield return Doubt(
                "negative-eta",
                "eta is negative, which unitarity forbids for N of 1 or more. "
                    + "The truncation is not reliable with these settings."
            );
        }

        if (
            problem.Model.Traits.YukawaCoupling is null
            && TruncationMargin.NeglectedEta(problem, run.Profile) > LargeNeglectedEta
        )
        {
            yield return Doubt(
                "neglected-eta",
                "This model has eta = 0, but so near two dimensions eta is a large part of the field's dimension d - 2 + eta. "
                    + "The exponents can be off by a quarter or much more, and eigenvalues can have the wrong sign. Use second order."
            );
        }

        var (d, hasFermions) = (problem.Dimension.High, problem.Model.Traits.YukawaCoupling is not null);
        if (
            !hasFermions
            && problem is { HasEta: true, IsBeyondLpa: false }
            && run.Eta.High > LargeShareOfEta * (d - 2 + run.Eta.High)
        )
        {
            yield return Doubt(
                "near-two-dimensions",
                "So near two dimensions the kinetic term depends strongly on the field, and this model holds it constant. "
                    + "The exponents can be off by a tenth, or by a factor of two. Use second order."
            );
        }
        else if (d <= 2 && problem.Model.Traits.GoldstoneModes.At(problem.N.High) > 0)
        {
            yield return Doubt(
                "near-two-dimensions",
                "With N > 1 in two dimensions or fewer, the transition is driven by defects that the derivative expansion hardly "
                    + "sees. The exponents can be far off, and the point may not exist at all."
            );
        }

        if (
            hasFermions
            && FermionError.OfEigenvalue(run.Eta.High, run.Profile.Etas.Skip(1).Sum(eta => eta.High))
                is > LargeSharedError
                    and var shared
        )
        {
            yield return Doubt(
                "shared-error",
                $"The loops that every truncation with fermions lacks grow like eta * eta_psi. Here they can move each eigenvalue by {shared:G2}."
            );
        }

        if (
            problem.Model.Traits.Masses is > 1 and var masses
            && problem.Relevant == masses
            && Anisotropy.IsIsotropic(problem.Model, run.Profile) == false
        )
        {
            yield return Doubt(
                "several-masses",
                "With several masses, an expansion about one background can have stable points that are artefacts. "
                    + "Compare the lists of points for each background."
            );
        }

        if (run.OmegaMode is { Kind: null } omega)
        {
            yield return Doubt(
                "omega-kind",
                $"The kind of the eigenvalue {omega.Value.Re.High:0.####} is in doubt. It is taken for omega; if it is "
                    + $"redundant, omega is a later one.{(problem.Model.Propagators.Count == 0 ? Recompile : "")}"
            );
        }

        if (
            run.Modes.FirstOrDefault(mode =>
                mode is { Value.Re.High: > 0, Kind: EigenvalueKind.Redundant or EigenvalueKind.Transverse }
            ) is
            { } counted
        )
        {
            yield return Doubt(
                "unphysical-relevant-direction",
                $"The eigenvalue {counted.Value.Re.High:0.####} counts as a relevant direction here, but is "
                    + $"{counted.Kind.ToString()!.ToLowerInvariant()}: "
                    + $"no physical parameter has to be tuned for it."
            );
        }
    }

    /// <summary>What the declaration and the functions of the fixed point show.</summary>
    private static IEnumerable<Remark> OfTruncation(FixedPointProblem problem, GridSolution run)
    {
        var (model, rho0) = (problem.Model, run.Rho0?.High ?? 0);
        List<Remark> remarks =
        [
            .. model.Traits.YukawaCoupling is null ? [] : OfYukawaCoupling(model, run.Profile, rho0),
        ];

        if (Anisotropy.IsSaddle(model, run.Profile, rho0))
        {
            remarks.Add(
                Doubt(
                    "saddle",
                    "The potential's minima are not on the background, and an expansion about a saddle converges "
                        + "badly. Compare with a background at the minima."
                )
            );
        }
        else if (model.Traits.ExpansionTerms is [_] && Anisotropy.IsStrong(model, run.Profile, rho0))
        {
            remarks.Add(
                Doubt(
                    "expansion-error",
                    "This point is strongly anisotropic, and the potential has only the first term of its expansion in the anisotropy. "
                        + "nu can be off by a fifth, and points can vanish at folds that do not exist. Add the next terms."
                )
            );
        }

        return [.. remarks, .. model.Symmetry == Symmetry.Declared ? OfChannels(problem) : []];
    }

    private static IEnumerable<Remark> OfYukawaCoupling(FlowDefinition model, Profile point, double rho0)
    {
        if (model.Functions.Count(function => function.Normalized) < 2)
        {
            yield return Doubt(
                "fixed-kinetic-term",
                "A kinetic term does not flow, so its field has no anomalous dimension. With fermions both are of "
                    + "first order in 4 - d, and the exponents are wrong even there."
            );
        }

        if (point.Etas.Skip(1).Any(eta => eta.High > LargeFermionEta))
        {
            yield return Doubt(
                "large-eta-psi",
                "eta_psi is so large that the truncation is not reliable. With few fermions and several components "
                    + "there can be two critical points, and this may not be the one that continues that of many fermions."
            );
        }

        if (rho0 > 0 && model.Functions.Any(function => function.Uniform))
        {
            yield return Doubt(
                "constant-couplings",
                "The constant couplings are read at the potential's minimum, where the fermions are massive. nu jumps, "
                    + "by as much as a quarter, where that minimum leaves the origin. Functions of rho have no such jump."
            );
        }
    }

    /// <summary>Declarations that are consistent, and yet are not the model that they seem to be.</summary>
    private static IEnumerable<Remark> OfChannels(FixedPointProblem problem)
    {
        var channels = problem.Model.Propagators;
        bool IsMissing(PropagatorDefinition channel) =>
            channel.Count + (channel.CountPerN * problem.N.High) is var directions
            && (
                directions < 0
                || (directions == 0 && (channel.CountPerN > 1 || channel.Terms.Any(term => term.Function > 0)))
            );
        if (problem.N.High >= 1 && Real.IsWhole(problem.N) && channels.Any(IsMissing))
        {
            yield return Doubt(
                "vanishing-operators",
                $"With only N = {problem.N} components some operators of this model vanish or coincide. Their "
                    + "modes are still listed, and may be taken for omega or for relevant directions. Declare the fields "
                    + "of this N as scalars."
            );
        }

        static double Kinetic(PropagatorDefinition channel) =>
            channel.Terms.Where(term => term is { YPower: 1, RhoPower: 0 }).Sum(term => term.Factor);
        if (channels.Select(Kinetic).Distinct().Count() > 1)
        {
            yield return Doubt(
                "unequal-kinetic-terms",
                "The fields have unequal kinetic terms but one regulator, which breaks every symmetry between "
                    + "them. An isotropic point then looks anisotropic, and its nu may be a crossover exponent. Rescale the "
                    + "fields so that their kinetic terms are equal."
            );
        }
    }
}
