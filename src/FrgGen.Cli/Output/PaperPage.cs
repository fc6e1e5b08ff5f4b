using System.Text;
using static System.Net.WebUtility;

namespace FrgGen.Cli.Output;

/// <summary>
/// One page that holds every figure, beside the paper's claim and what was measured. It refers to no other file.
/// </summary>
internal static class PaperPage
{
    private const string Head = """
        <!DOCTYPE html>
        <html lang="en">
        <head>
        <meta charset="utf-8">
        <meta name="viewport" content="width=device-width, initial-scale=1">
        <title>Numerical accuracy of the derivative expansion</title>
        <style>
        body { font: 16px/1.5 system-ui, sans-serif; color: #222; background: #fff; max-width: 1320px; margin: 2em auto; padding: 0 1em; }
        nav a { margin-right: 1.2em; }
        .figures { display: grid; grid-template-columns: repeat(auto-fill, minmax(min(400px, 100%), 1fr)); gap: 1.5em; }
        figure { margin: 0; }
        figure svg { width: 100%; height: auto; }
        figcaption p { font-size: 14px; margin: 0.2em 0; }
        </style>
        </head>
        <body>
        <h1>Numerical accuracy of the derivative expansion</h1>
        <p>The studies of A. Chlebicki, <i>Numerical Accuracy of the Derivative-Expansion-Based Functional Renormalization Group</i>
        (arXiv:2404.18707), repeated by FrgGen with the paper's settings in d = 3. Reference values are computed in double-double precision.
        The data behind each study is in a CSV file beside this page.</p>

        """;

    public static string Render(IReadOnlyList<StudyResult> studies)
    {
        var page = new StringBuilder(Head);
        page.Append("<nav>")
            .AppendJoin(
                "",
                studies.Select(study => study.Kind).Distinct().Select(kind => $"<a href=\"#{kind}\">{kind}</a>")
            )
            .Append("</nav>\n");
        foreach (var kind in studies.GroupBy(study => study.Kind))
        {
            page.AppendJoin("", "<h2 id=\"", kind.Key, "\">", kind.Key, "</h2>\n");
            foreach (var model in kind.GroupBy(study => study.Model.Name))
            {
                page.AppendJoin("", "<h3>", HtmlEncode(model.Key), "</h3>\n<div class=\"figures\">\n");
                var byName = model
                    .SelectMany(study => study.Figures.Select(figure => (study, figure)))
                    .GroupBy(entry => entry.figure.Name);
                page.AppendJoin(
                    "",
                    byName.SelectMany(same => same).Select(entry => Captioned(entry.study, entry.figure))
                );
                page.Append("</div>\n");
            }
        }

        return page.Append("</body>\n</html>\n").ToString();
    }

    private static string Captioned(StudyResult study, StudyFigure figure) =>
        $"<figure>{Plot.Svg(Wording.Settings(study.Model, study.Options), figure.Figure)}<figcaption>"
        + $"<p><b>Paper:</b> {HtmlEncode(figure.Finding.Claim)}</p>"
        + $"<p><b>Measured:</b> {HtmlEncode(figure.Finding.Measured)}</p></figcaption></figure>\n";
}
