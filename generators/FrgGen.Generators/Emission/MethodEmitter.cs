using FrgGen.Generators.Programs;

namespace FrgGen.Generators.Emission;

/// <summary>Names the short methods of a kernel by what they compute, and prints them.</summary>
internal sealed class MethodEmitter
{
    private readonly Schedule schedule;
    private readonly Identifiers names;
    private readonly bool isTabulated;
    private readonly List<(Method Method, string Name)> methods = [];

    public MethodEmitter(KernelProgram program, Schedule schedule, Identifiers names)
    {
        (this.schedule, this.names, isTabulated) = (schedule, names, program.Flow.Table is not null);
        var byTopic = schedule.Methods.ToLookup(Topic);
        foreach (var method in schedule.Methods)
        {
            var topic = Topic(method);
            methods.Add((method, names.Unique(byTopic[topic].Count() == 1 ? topic : names.Numbered(topic + "Part"))));
        }
    }

    public void Calls(Phase phase, CodeWriter code)
    {
        foreach (var (_, name) in methods.Where(entry => entry.Method.Phase == phase))
        {
            code.Line($"{name}(ref s);");
        }
    }

    public void Emit(CodeWriter code)
    {
        HashSet<Node> stored = [.. schedule.Stored];
        Phase? previous = null;
        foreach (var (method, name) in methods)
        {
            code.Line();
            if (method.Phase != previous)
            {
                code.Comment(Purpose(method.Phase));
            }

            previous = method.Phase;
            var options = method.Phase is Phase.Integrands or Phase.IntegrandPartials ? "Hot" : "Apart";
            code.Line($"[Jit::MethodImpl({options})]");
            code.Open($"private static void {name}(ref State s)");
            Body(method, new StatementPrinter(schedule, method, names, stored), code);
            code.Close();
        }
    }

    /// <summary>A statement with a formula ends a paragraph, whose other statements lead up to it.</summary>
    private static void Body(Method method, StatementPrinter printer, CodeWriter code)
    {
        var (row, startsParagraph) = ((string?)null, false);
        foreach (var statement in method.Statements)
        {
            var startsRow = method.Phase != Phase.Coefficients && statement.Serves.Row is { } own && own != row;
            if (startsParagraph || (startsRow && !ReferenceEquals(statement, method.Statements[0])))
            {
                code.Line();
            }

            if (startsRow)
            {
                row = statement.Serves.Row;
                code.Comment($"--- {Heading(method.Phase)} dt {row} ---");
            }

            var (loads, text) = printer.Print(statement);
            loads.ForEach(code.Line);
            var comment = statement.Output is { } output ? output.Comment : statement.Value.Annotation.Comment;
            if (comment is not null)
            {
                code.Comment(comment);
            }

            code.Wrapped(text, "    ");
            startsParagraph = comment is not null;
        }
    }

    private static string Heading(Phase phase) =>
        phase switch
        {
            Phase.Rates => "The rate",
            Phase.Jacobian => "The Jacobian's row of",
            _ => "For the rate or the Jacobian's row of",
        };

    private string Topic(Method method)
    {
        var stem = method.Phase switch
        {
            Phase.Coefficients => "Coefficients",
            Phase.Prepare => "Vertices",
            Phase.Integrands => isTabulated ? "Propagators" : "PropagatorsAndLoops",
            Phase.IntegrandPartials => isTabulated ? "PropagatorDerivatives" : "LoopDerivatives",
            Phase.Rates => "Rates",
            _ => "Jacobian",
        };
        var rows = method.Statements.Select(statement => statement.Serves.Row).Distinct().ToList();
        return method.Phase == Phase.Coefficients || rows.Count > 2 || rows.Contains(null)
            ? stem
            : $"{stem}Of{string.Join("And", rows)}";
    }

    private string Purpose(Phase phase) =>
        phase switch
        {
            Phase.Coefficients => "What depends on d, N and the parameters alone.",
            Phase.Prepare =>
                "What the loops need at this value of rho: masses, and the products of couplings from the vertices.",
            Phase.Integrands when isTabulated => "One quadrature node: the factors of the table's integrands.",
            Phase.Integrands => "One quadrature node: the propagators, and its share of each loop integral.",
            Phase.IntegrandPartials when isTabulated => "One quadrature node: the derivatives of those factors.",
            Phase.IntegrandPartials => "One quadrature node: its share of the loops' derivatives, for the Jacobian.",
            Phase.Rates => "The flow equations.",
            _ when isTabulated => "The entries of the three sparse matrices that Chain multiplies into the Jacobian.",
            _ => "The Jacobian: the derivative of each rate by eta, and by each function and its derivatives by rho.",
        };
}
