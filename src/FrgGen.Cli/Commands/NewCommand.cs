using System.CommandLine;
using FrgGen.Cli.Arguments;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Commands;

internal static class NewCommand
{
    private const string FermionRemark =
        "\n// The order counts the derivatives in the terms with psibar and psi. The bosons are at second order."
        + "\n// Zf is normalized, which defines eta_psi. --set Npsi=8 gives the number of the fermions' components.";

    public static Command Create(Terminal terminal)
    {
        var command = new Command("new", "Write a commented starter model to NAME.cs.");
        var name = command.Positional("NAME", "The model's name, with a folder in front if you like.");
        var symmetry = command.Flag(
            "--symmetry",
            "z2|on",
            "Write out the complete ansatz with this symmetry. [default: on]"
        );
        var order = command.Flag(
            "--order",
            "S",
            "Write out the complete ansatz with up to so many derivatives. [default: 2]"
        );
        var fermion = command.Switch(
            "--fermion",
            "Add Dirac fermions. The order, 1 or 2, is then that of their terms. [default order: 1]"
        );
        var outputs = new OutputFlags(command);
        command.SetAction(parsed =>
        {
            var given = parsed.GetRequiredValue(name);
            var path = given.EndsWith(".cs", StringComparison.OrdinalIgnoreCase) ? given : given + ".cs";
            var stem = Path.GetFileNameWithoutExtension(path);
            if (
                !stem.Any(char.IsLetter)
                || stem[0] == '-'
                || stem.Any(c => !char.IsLetterOrDigit(c) && c is not ('-' or '_' or ' ' or '.'))
            )
            {
                throw new ArgumentException(
                    $"'{given}' cannot name a model. Use letters, digits, '-' and '_', as in MyModel."
                );
            }

            var hasFermions = parsed.GetValue(fermion);
            var chosen = Values.Choice<Symmetry>("--symmetry", parsed.GetValue(symmetry) ?? "on");
            var text =
                (parsed.GetValue(symmetry) ?? parsed.GetValue(order)) is null && !hasFermions
                    ? Starter(stem)
                    : Complete(
                        stem,
                        chosen,
                        Values.Whole("--order", parsed.GetValue(order) ?? (hasFermions ? "1" : "2")),
                        hasFermions
                    );
            OutputFile.Prepare(path, OutputFileKind.Model, outputs.IsForced(parsed)).Write(text);

            terminal.Out.WriteLine(
                $"Wrote {path}. Edit its ansatz, and run: "
                    + $"frggen solve {(path.Contains(' ') ? $"\"{path}\"" : path)}"
                    + $"{(chosen == Symmetry.ON ? " -N 2" : "")}"
            );
        });
        return command;
    }

    /// <summary>
    /// A class name that starts with a capital is never a keyword, but must not hide what the file refers to.
    /// </summary>
    private static string ClassName(string stem)
    {
        var name = string.Concat(
            stem.Split(['-', ' ', '.', '_'], StringSplitOptions.RemoveEmptyEntries)
                .Select(word => char.ToUpperInvariant(word[0]) + word[1..])
        );
        return
            char.IsLetter(name[0])
            && name
                is not (
                    nameof(FrgGen)
                    or nameof(System)
                    or nameof(Symmetry)
                    or nameof(VertexProducts)
                    or nameof(VertexProjection)
                )
            ? name
            : "Model" + name;
    }

    private static string Complete(string stem, Symmetry symmetry, int order, bool hasFermions) =>
        $$"""
            using FrgGen;

            // Every operator of up to order {{order}} in derivatives, each times a function of rho = phi^2/2. This is [Derivatives({{order}})] written out.
            // d_m is a derivative, and repeated indices are summed. Remove a line to leave its operator out.{{(
                hasFermions ? FermionRemark : ""
            )}}
            // This file is C# code, and runs with your rights.
            {{AnsatzWriter.Attributes(stem, symmetry, order, hasFermions ? "psi" : null)}}
            public partial class {{ClassName(stem)}};

            """;

    private static string Starter(string stem) =>
        $$"""
            using FrgGen;

            // The O(N) model at second order in derivatives:
            //
            //     Gamma = Integral [ U(rho) + Z(rho)/2 (d phi)^2 + Y(rho)/4 (d rho)^2 ],   rho = phi^2/2.
            //
            // The attributes are the whole model. FrgGen derives its flow equations from the Wetterich equation.
            //
            //     frggen solve {{stem}}.cs -N 2      the exponents, with their errors
            //     frggen equations {{stem}}.cs       the derived equations
            //
            // This file is C# code, and runs with your rights.

            // Symmetry.ON has the field phi_a, and Symmetry.Z2 a single phi.
            // Add Products = VertexProducts.Strict to drop products of vertices with more derivatives than the ansatz has.
            [Ansatz(Symmetry.ON, Name = "{{stem}}")]

            // The local potential. The solver finds its derivative, V.
            [Potential("U")]

            // Functions of rho. The kinetic term's is normalized to 1 at one point, which defines eta.
            // Uniform = true makes a function a flowing constant, as in the LPA'.
            [Function("Z", Normalized = true)]
            [Function("Y")]

            // Each term is a coefficient times an operator. d_m is a derivative, repeated indices are summed,
            // and (X)^2 contracts X with a copy of itself. A term of fourth order is "W/2 * (d_m d_n phi_a)^2".
            [Term("Z/2 * (d_m phi_a)^2")]
            [Term("Y/4 * (d_m rho)^2")]
            public partial class {{ClassName(stem)}};

            """;
}
