using FrgGen.Generators.Algebra;
using FrgGen.Generators.Ansatz;
using Polynomial = FrgGen.Generators.Algebra.EquatableArray<FrgGen.Generators.Derivation.KineticTerm>;

namespace FrgGen.Generators.Derivation;

/// <summary>A channel with its static kernel h, without the regulator, and its friction X. It relaxes at λ = h/X.</summary>
internal sealed record RelaxingChannel(Channel Channel, Polynomial Kernel, Polynomial Friction);

/// <summary>The loop ½ X_aa,cc / h_c, which counts Count + CountPerN × N times.</summary>
internal sealed record FrictionTadpole(int Count, int CountPerN, RelaxingChannel C, Polynomial Vertex);

/// <summary>
/// The loop ½ B²/((λ_c + λ_d) h_c h_d) − X_ac,d²/(X_c h_d), with B = h_cd,a − X_ac,d λ_c − X_ad,c λ_d. Each of the three
/// vertices is φ times the polynomial that is kept here.
/// </summary>
internal sealed record FrictionBubble(
    int Count,
    int CountPerN,
    RelaxingChannel C,
    RelaxingChannel D,
    Polynomial OfKernel,
    Polynomial OfFirst,
    Polynomial OfSecond
);

/// <summary>The one-loop correction δX_aa to one unknown, once the frequency has been integrated out.</summary>
internal sealed record FrictionLoops(int Function, List<FrictionTadpole> Tadpoles, List<FrictionBubble> Bubbles);

/// <summary>
/// The flow of the friction in Model A, from the vertices of the statics and of the friction itself. A comma is a
/// derivative by the field, and a, c and d are directions in field space.
/// </summary>
internal sealed class Friction
{
    private readonly FieldSpace space;
    private readonly int firstFunction;

    public Friction(Truncation statics)
    {
        (Truncation, space, firstFunction) = (
            FrictionBasis.Extend(statics),
            ChannelFinder.SpaceOf(statics),
            statics.Unknowns.Count
        );
        Loops = [.. space.Representatives.Reverse().Select((direction, i) => LoopsOf(firstFunction + i, direction))];
    }

    /// <summary>The statics as given functions, and the friction.</summary>
    public Truncation Truncation { get; }

    public IReadOnlyList<FrictionLoops> Loops { get; }

    private FrictionLoops LoopsOf(int function, int a) =>
        new(
            function,
            [
                .. from line in space.Trace([new Leg(a, default)])
                let c = line.Direction
                group line by (Channel: ChannelOf(c), Vertex: Vertex(ofFriction: true, a, a, c, c)) into same
                select new FrictionTadpole(
                    same.Sum(line => line.Count),
                    same.Sum(line => line.CountPerN),
                    same.Key.Channel,
                    same.Key.Vertex
                ),
            ],
            [
                .. from line in space.Trace([new Leg(a, default)])
                from d in Enumerable.Range(0, space.BasisSize)
                let c = line.Direction
                let bubble = new FrictionBubble(
                    0,
                    0,
                    ChannelOf(c),
                    ChannelOf(d),
                    Vertex(ofFriction: false, c, d, a),
                    Vertex(ofFriction: true, a, c, d),
                    Vertex(ofFriction: true, a, d, c)
                )
                where bubble.OfKernel.Count > 0
                group line by bubble into same
                select same.Key with
                {
                    Count = same.Sum(line => line.Count),
                    CountPerN = same.Sum(line => line.CountPerN),
                },
            ]
        );

    private bool IsFriction(int coupling) => coupling >= firstFunction && coupling < Truncation.Unknowns.Count;

    private RelaxingChannel ChannelOf(int direction) =>
        new(
            space.Directions[direction].Channel,
            Vertex(ofFriction: false, direction, direction),
            Vertex(ofFriction: true, direction, direction)
        );

    /// <summary>The first two legs carry the loop's momentum or frequency, and the others are at rest.</summary>
    private Polynomial Vertex(bool ofFriction, int first, int second, params int[] resting)
    {
        Leg[] legs =
        [
            new(first, default, 1),
            new(second, default, -1),
            .. resting.Select(direction => new Leg(direction, default)),
        ];
        var terms = Derivation
            .Vertex.InLoop(space, legs, Expansion.ByEdges, 0, Truncation.Couplings)
            .Where(term => ofFriction == IsFriction(Jet.Of(term.Symbol).Coupling))
            .Select(term => (term.Symbol, term.Coefficient));
        return Wetterich
            .Restore(Truncation, space, terms, lessRho: resting.Length == 0 ? 0 : 1)
            .Select(term => ofFriction ? term with { YPower = 0 } : term)
            .ToEquatable();
    }
}
