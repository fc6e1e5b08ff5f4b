using FrgGen.Flows;
using MathNet.Numerics.Statistics;

namespace FrgGen.Analyses;

/// <summary>Finds the stationary points of successive orders with a family of regulators, and combines them.</summary>
internal sealed class OrderSeries
{
    // Only a principal point counts here, so by default α is followed no further than this factor from the natural one.
    private const double Window = 3.3;

    // Past fourth order the extrema are within a third of the natural α, and solves far from it are slow or fail.
    private const double HighOrderWindow = 1.8;

    // The rule was calibrated where η is below 0.05.
    private const double LargeEta = 0.1;

    // Here the 1/N series is 1.3 bars from the strict second order, and at d = 2.3 already 2.6.
    private const double LowestDimension = 2.5;

    private readonly SolveOptions options;
    private readonly TruncationOptions truncation;
    private readonly ProgressSum progress;
    private readonly List<TruncationOrder> orders;
    private readonly List<Job> jobs;
    private readonly List<Remark> remarks = [];

    // The quantities that are estimated: the universal ones that every order has.
    private string[] names = [];

    public OrderSeries(
        IReadOnlyList<FlowDefinition> models,
        SolveOptions options,
        TruncationOptions truncation,
        IProgress<ProgressReport>? progress,
        CancellationToken cancellation
    )
    {
        (this.options, this.truncation, this.progress) = (options, truncation, new(progress, Sensitivity.Stage));
        OptionCheck.Require(truncation.Regulators is not { Count: 0 }, "An estimate needs at least one regulator.");

        models.ToList().ForEach(model => model.RequireFixedPoints());
        orders = RisingOrders.Of(models);
        jobs =
        [
            .. orders.SelectMany(order =>
                (truncation.Regulators ?? RisingOrders.DefaultFamily(order.Model)).Select(regulator =>
                    Plan(order, regulator, cancellation)
                )
            ),
        ];
        RisingOrders.CheckSameFields(models, options.N.High);

        if (PointOf(models[^1], cancellation) is { } point)
        {
            jobs = jobs.ConvertAll(job => Following(job, point));
        }
    }

    /// <summary>The job for the counterpart of one point. A model without anisotropies has only the isotropic one.</summary>
    private static Job Following(Job job, PointIdentity point)
    {
        var hasSeveralPoints = job.Problem.Model.BranchesMayCross;
        OptionCheck.Require(
            hasSeveralPoints || point.IsIsotropic,
            $"The point to follow is anisotropic, and {job.TruncationOrder.Name} has no anisotropy."
        );
        return job with
        {
            Problem = job.Problem with { Relevant = 1 },
            Wanted = new(CounterpartOf: hasSeveralPoints ? point : null),
        };
    }

    /// <summary>
    /// Which point is stable can change with the order, the regulator and α. So the highest order picks one, just as
    /// 'frggen solve' does, and every job follows that.
    /// </summary>
    private PointIdentity? PointOf(FlowDefinition highest, CancellationToken cancellation)
    {
        OptionCheck.Require(
            highest.BranchesMayCross || !orders.Exists(order => order.Model.BranchesMayCross),
            $"{highest.Name} lacks the anisotropy of a lower order. The orders of an estimate have one symmetry."
        );
        return highest.BranchesMayCross
            ? PointChoice.IdentityOf(Problems.Pose(highest, options, cancellation), options)
            : null;
    }

    private Job Plan(TruncationOrder order, Regulator regulator, CancellationToken cancellation)
    {
        // An implied order serves only as a safeguard, and so takes none of the user's choices of numerics or α.
        var own = options with { Regulator = regulator };
        own = order.IsImplied
            ? own with
            {
                Numerics = null,
                Precision = Precision.Double,
                Start = null,
                RhoEta = 0,
            }
            : own;
        var problem = Problems.Pose(order.Model, own, cancellation) with
        {
            Threads = 1,
            FreeOrder = order.IsImplied ? order.Order : int.MaxValue,
        };
        var search = order.IsImplied
            ? new()
            : truncation.Sensitivity with
            {
                Near = truncation.Near?.Invoke(order.Model.Name, regulator) ?? truncation.Sensitivity.Near,
            };
        var range = Sensitivity.Range(problem, own, search);
        var centre = search.Near ?? NaturalAlpha.Of(problem);
        var reach = order.Order > TruncationError.LastFastOrder ? HighOrderWindow : Window;
        var window =
            search.AlphaRange is null && order.Model.Traits.OrdersCountDerivatives
                ? (centre / reach, centre * reach)
                : range;
        return new Job(order, problem, PointRequest.Of(own), own, window, search.Near);
    }

    public TruncationResult Estimate()
    {
        // The highest order takes longest, and so goes first.
        var followed = Workers.Map([.. Enumerable.Reverse(jobs)], options.Threads, Follow).Reverse().ToList();
        foreach (var order in orders.Where(order => !order.IsImplied))
        {
            var own = followed.FindAll(entry => entry.Job.TruncationOrder == order);
            if (own.TrueForAll(entry => entry.Failure is not null))
            {
                throw own[0].Failure!;
            }

            remarks.AddRange(
                own.Where(entry => entry.Failure is not null)
                    .Select(entry =>
                        Note("regulator-left-out", $"{entry.Failure!.Message} This regulator is left out.")
                    )
            );
        }

        followed.RemoveAll(entry => entry.Choice is null);
        var highest = followed[^1].Choice!.Branch;
        names =
        [
            .. highest.Names.Where(
                (name, quantity) =>
                    highest.ObservableOf(quantity) is not { IsUniversal: false }
                    && followed.TrueForAll(entry => entry.Choice!.Names.Contains(name))
            ),
        ];
        var searches = followed
            .Zip(Principals(followed), (entry, result) => (entry.Job.TruncationOrder, Result: result))
            .ToList();
        progress.Finish();
        remarks.AddRange([.. OfSearches(searches), .. ChangesOfStability(followed), .. RisingOrders.Caveats(orders)]);

        OrderValues Values(TruncationOrder order, int quantity) =>
            new(
                order.Order,
                [
                    .. searches
                        .Where(search => search.TruncationOrder == order)
                        .Select(search => search.Result.Quantities[quantity].Principal)
                        .OfType<StationaryPoint>(),
                ]
            );
        List<OrderValues>[] series =
        [
            .. names.Select((_, quantity) => orders.ConvertAll(order => Values(order, quantity))),
        ];
        var (used, unconverged) = SeriesConvergence.OrdersToUse(orders, nu: series[0], eta: series[1]);
        remarks.AddRange(unconverged is null ? [] : [unconverged]);
        remarks.AddRange(
            names
                .Where((_, quantity) => TruncationError.Exact(series[quantity]) is not null)
                .Select(name =>
                    Note(
                        "exact-value",
                        $"Up to second order {name} depends on neither the order, the regulator nor alpha. "
                            + $"It is taken as exact, and its bar is the distance of the last order from it."
                    )
                )
        );
        bool MayAlternate(string name) => highest.ObservableOf(followed[^1].IndexOf(name))?.OrdersMayAlternate != false;
        TruncationEstimate? OfScalars(string name, int quantity)
        {
            var rule = truncation.Rule ?? (MayAlternate(name) ? null : TruncationRule.Range);
            var estimate = TruncationError.Of(name, series[quantity][..used], rule);
            return
                orders[^1].Model.Traits.OrdersCountDerivatives
                && series[1][used - 1] is { Order: 2, Points.Count: > 0 } eta
                ? TruncationError.AtSecondOrder(name, estimate, Math.Abs(eta.Middle), options.Rank ?? 0)
                : estimate;
        }

        var sharesError = orders[^1].Model.Traits.OrdersShareError;
        List<(string Name, TruncationEstimate? Estimate)> estimates =
        [
            .. names.Zip(sharesError ? WithFermions(series) : names.Select(OfScalars)),
        ];
        remarks.AddRange(
            from entry in estimates
            where entry.Estimate is null && AmplitudeRatios.Names.Append("z_p").Contains(entry.Name)
            select Note(
                "no-ratio",
                $"There is no estimate of {entry.Name}: one of the last two orders does not give it."
            )
        );
        remarks.AddRange(estimates.SelectMany(entry => OfSign(entry.Name, entry.Estimate)));
        remarks.AddRange(
            from entry in estimates
            where entry.Estimate?.NumericalError > Math.Max(entry.Estimate?.Error ?? 0, options.Tolerance)
            select Note("tolerance-missed", $"The numerical error of {entry.Name} is larger than its truncation bar.")
        );
        if (estimates.TrueForAll(entry => entry.Estimate is null))
        {
            throw new SolveException(
                Failure.NoConvergence,
                "No exponent has a stationary point at both of the last two orders. "
                    + "Try other regulators, or another range of alpha."
            );
        }

        if (estimates[1].Estimate?.Value > LargeEta && !sharesError)
        {
            remarks.Add(
                Doubt(
                    "large-eta",
                    "The bars were calibrated in d = 3. Where eta is this large they are too small: "
                        + "in d = 2 the exact nu is many bars away."
                )
            );
        }

        if (
            options.Dimension.High < LowestDimension
            && !remarks.Exists(remark => remark.Code is "large-eta" or "no-error-bar")
        )
        {
            remarks.Add(
                Doubt(
                    "bars-near-two-dimensions",
                    $"The bars were calibrated in d = 3. Below d = {LowestDimension} the exact nu of large N is up to three bars away."
                )
            );
        }

        return new TruncationResult(orders[^1].Model, searches[^1].Result.Options)
        {
            Estimates = estimates,
            EstimatedAt = orders[used - 1].Name,
            Stationary =
            [
                .. searches.Where(search => !search.TruncationOrder.IsImplied).Select(search => search.Result),
            ],
            Remarks = remarks,
        };
    }

    /// <summary>The sign of ω or of a rank's y is a verdict, which needs two bars.</summary>
    private static IEnumerable<Remark> OfSign(string name, TruncationEstimate? estimate)
    {
        if (name is "omega" or "y" && estimate is var (value, error, _, _) && Math.Abs(value) < 2 * error)
        {
            yield return Doubt(
                "stability-undecided",
                $"{name} is within two bars of zero, so these orders do not decide whether its operator is relevant."
            );
        }
    }

    private TruncationEstimate?[] WithFermions(List<OrderValues>[] series)
    {
        double Last(string name) =>
            series.ElementAtOrDefault(Array.IndexOf(names, name)) is [.., { Points.Count: > 0 } last]
                ? last.Middle
                : double.NaN;
        var (eta, etaPsi) = (Last("eta"), Last("eta_psi"));
        var obstacle = FermionError.Obstacle(options.Dimension.High, eta, etaPsi);
        TruncationEstimate?[] estimates =
        [
            .. names.Zip(series, (name, values) =>
                TruncationError.WithFermions(values, value =>
                    obstacle is null ? FermionError.Of(name, value, eta, etaPsi) : double.NaN
                )
            ),
        ];
        var barless = string.Join(", ", names.Where((_, quantity) => estimates[quantity]?.Error is double.NaN));
        remarks.Add(
            barless.Length > 0
                ? Doubt(
                    "no-error-bar",
                    $"There is no error bar for {barless}. With fermions the orders share most of their error, and the rule for "
                        + $"that does not apply: {obstacle ?? "it covers only eta, eta_psi, nu and omega"}."
                )
                : Doubt(
                    "shared-error",
                    "With fermions the orders share most of their error, which their step cannot show. These bars hold an "
                        + "estimate of it from eta * eta_psi. Known values lie up to two bars away."
                )
        );
        return estimates;
    }

    private Followed Follow(Job job)
    {
        try
        {
            var branch = Sensitivity.Follow(
                job.Problem,
                job.Wanted,
                job.Options,
                job.Range,
                truncation.Sensitivity.EquationOfState,
                share => progress.Add(Sensitivity.SamplingShare * share / jobs.Count)
            );
            return new(job, new PrincipalChoice(branch, job.Near), null);
        }
        catch (SolveException exception)
        {
            return new(job, null, exception);
        }
    }

    /// <summary>
    /// Where a curve has several extrema, the other regulators and the neighbouring orders have a say.
    /// </summary>
    private SensitivityResult[] Principals(List<Followed> followed)
    {
        MeanOverRegulators? ConsensusFor(Followed own, int quantity)
        {
            bool IsPeer(Followed other) =>
                other != own
                && Math.Abs(orders.IndexOf(other.Job.TruncationOrder) - orders.IndexOf(own.Job.TruncationOrder)) <= 1;
            double[] values =
            [
                .. followed.Where(IsPeer).Select(other => other.Choice!.Rough(other.IndexOf(names[quantity]))),
            ];
            values = Array.FindAll(values, double.IsFinite);
            return values.Length < 2 ? null : new(values.Median(), values.Max() - values.Min());
        }

        AlphaDependence Describe(Followed entry, int quantity)
        {
            var own = entry.IndexOf(names[quantity]);
            var extremum = entry.Choice!.Extremum(own, ConsensusFor(entry, quantity));
            var principal = extremum ?? entry.Choice.Flattest(own).Point;
            progress.Add((1 - Sensitivity.SamplingShare) / (names.Length * followed.Count));
            return new(names[quantity])
            {
                IsOutput = entry.Choice.IsOutput(own),
                Samples = entry.Choice.Curves[own].Samples,
                Extrema = extremum is null ? [] : [extremum],
                Principal = principal,
            };
        }

        var parts = followed.SelectMany(entry => names.Select((_, quantity) => (entry, quantity))).Reverse().ToList();
        var described = Workers
            .Map(parts, options.Threads, part => Describe(part.entry, part.quantity))
            .Reverse()
            .Chunk(names.Length);
        return [.. followed.Zip(described, Result)];
    }

    /// <summary>A doubt that several regulators share is passed on once for each order.</summary>
    private static IEnumerable<Remark> OfSearches(List<(TruncationOrder Order, SensitivityResult Result)> searches) =>
        from search in searches
        where !search.Order.IsImplied
        from remark in search.Result.Remarks
        let placed = remark.At($"{search.Order.Name}, {search.Result.Options.Regulator}")
        group placed by (
            search.Order,
            remark is { Severity: Severity.Doubt } or { Code: "no-ratio" } ? remark.Code : placed.Message
        ) into alike
        select alike.First();

    private static IEnumerable<Remark> ChangesOfStability(List<Followed> followed)
    {
        var counts = (
            from entry in followed
            where !entry.Job.TruncationOrder.IsImplied
            from sample in entry.Choice!.Branch.Samples
            group sample.Point.Problem.Relevant by entry.Job.TruncationOrder.Name into order
            select (Name: order.Key, Counts: order.Distinct().Order().ToList())
        ).ToList();
        if (counts.SelectMany(order => order.Counts).Distinct().Count() > 1)
        {
            var listed = counts.Select(order => $"{string.Join(" or ", order.Counts)} in {order.Name}");
            yield return Doubt(
                "stability-undecided",
                $"The number of relevant directions of this point is {string.Join(", and ", listed)}, so "
                    + "these truncations do not decide its stability. omega is that of one eigenvalue throughout, and "
                    + "is negative where that is relevant."
            );
        }
    }

    private static SensitivityResult Result(Followed entry, AlphaDependence[] quantities)
    {
        var branch = entry.Choice!.Branch;
        var problem = entry.Job.Problem with { Relevant = branch.Relevant };
        // A constant has no extremum to miss.
        var flattest = Sensitivity.OnFlattest(
            quantities.Where(quantity => !entry.Choice!.Curves[entry.IndexOf(quantity.Name)].IsConstant)
        );
        return new(problem.Model, problem.Describe(entry.Job.Options))
        {
            Quantities = quantities,
            IsIsotropic = branch.IsIsotropic,
            Remarks = [.. branch.Remarks, .. flattest.Length == 0 ? [] : branch.Ends, .. flattest],
        };
    }

    private sealed record Job(
        TruncationOrder TruncationOrder,
        FixedPointProblem Problem,
        PointRequest Wanted,
        SolveOptions Options,
        (double From, double To) Range,
        double? Near
    );

    private sealed record Followed(Job Job, PrincipalChoice? Choice, SolveException? Failure)
    {
        public int IndexOf(string quantity) => Choice!.Names.ToList().IndexOf(quantity);
    }
}
