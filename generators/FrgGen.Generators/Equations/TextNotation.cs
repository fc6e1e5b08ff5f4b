using FrgGen.Generators.Derivation;

namespace FrgGen.Generators.Equations;

internal sealed class TextNotation : Notation
{
    public override IEnumerable<string> Conventions() =>
        [
            "t = -log(k/Lambda), rho = phi^2/2, y = q^2; a prime is a derivative by rho, or by y on the regulator r.",
            "loop[f] = 4 Integral q^(d-1) f dq over q from 0 to infinity, and Rdot = (2 - eta) r - 2 y r'.",
            "The first function is the slope dU/drho of the potential. Each beta is the loop part of k d/dk, which is -dt.",
            "",
        ];

    public override string TaylorConvention(Channel[] channels)
    {
        var names = channels.Select(channel => Derivation.Propagator.NameOf(channel) + "<k>").ToList();
        var list =
            names.Count == 1
                ? names[0]
                : $"{string.Join(", ", names.Take(names.Count - 1))} and {names[names.Count - 1]}";
        return $"The digit k in {list} marks the k-th derivative by y, divided by k!.";
    }

    public override IEnumerable<string> Document(string model, IEnumerable<string> lines) =>
        lines.Prepend($"Flow equations of {Plain(model)}");
}
