using System.Diagnostics;
using System.Reflection;
using System.Text.Json;
using FrgGen.Cli.Terminals;

namespace FrgGen.Cli.Tests;

internal sealed record Outcome(int Code, string Out, string Error)
{
    /// <summary>The one JSON object of a run that succeeded.</summary>
    public JsonElement Json => JsonDocument.Parse(Succeeded().Out).RootElement;

    public double this[string key] =>
        key.Split('.').Aggregate(Json, (element, name) => element.GetProperty(name)).GetDouble();

    public Outcome Succeeded()
    {
        Assert.True(Code == 0, $"Exit {Code}: {Error}{Out}");
        return this;
    }

    public void Fails(int code, string message)
    {
        Assert.Contains(message, Error, StringComparison.Ordinal);
        Assert.DoesNotContain("   at ", Error, StringComparison.Ordinal);
        Assert.Equal(code, Code);
    }
}

/// <summary>A scratch folder outside the checkout, with a cache of its own, in which the tool runs.</summary>
public abstract class Workspace : IDisposable
{
    protected static string Checkout => Metadata("Checkout");

    protected static string ToolAssembly =>
        Path.Combine(Checkout, "src", "FrgGen.Cli", "bin", Metadata("Configuration"), "net10.0", "frggen.dll");

    protected string Folder { get; } = Directory.CreateTempSubdirectory("frggen tëst ").FullName;

    protected string Cache => At("cache");

    public void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected static string Metadata(string key) =>
        typeof(Workspace)
            .Assembly.GetCustomAttributes<AssemblyMetadataAttribute>()
            .Single(entry => entry.Key == key)
            .Value!;

    protected static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    protected string At(string name) => Path.Combine(Folder, name);

    protected string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(At(name))!);
        File.WriteAllText(At(name), text);
        return At(name);
    }

    /// <summary>Runs the tool in this process. A word that starts with ~ names a file of the workspace.</summary>
    private protected Outcome Run(string arguments)
    {
        var (output, error) = (new StringWriter(), new StringWriter());
        var code = Tool.Run(
            Words(arguments),
            new Terminal(output, error, default) { Variable = name => name == "XDG_CACHE_HOME" ? Cache : null }
        );
        return new(code, output.ToString(), error.ToString());
    }

    protected Process Start(
        string program,
        IEnumerable<string> arguments,
        params (string Name, string Value)[] variables
    )
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            WorkingDirectory = Folder,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            RedirectStandardInput = true,
        };
        foreach (
            var (name, value) in variables.Prepend(("XDG_CACHE_HOME", Cache)).Prepend(("MSBUILDDISABLENODEREUSE", "1"))
        )
        {
            start.Environment[name] = value;
        }

        return Process.Start(start)!;
    }

    /// <summary>Starts the tool as a process of its own.</summary>
    protected Process StartTool(string arguments, params (string Name, string Value)[] variables) =>
        Start("dotnet", [ToolAssembly, .. Words(arguments)], variables);

    private protected static Outcome Finish(Process process)
    {
        using (process)
        {
            process.StandardInput.Close();
            var (output, error) = (process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
            if (!process.WaitForExit(TimeSpan.FromMinutes(8)))
            {
                process.Kill(entireProcessTree: true);
                Assert.Fail("The process hangs.");
            }

            return new(process.ExitCode, output.Result, error.Result);
        }
    }

    /// <summary>Double quotes keep a formula in one word, as in a shell.</summary>
    private string[] Words(string arguments) =>
        [
            .. arguments
                .Split('"')
                .SelectMany((part, i) => i % 2 == 1 ? [part] : part.Split(' ', StringSplitOptions.RemoveEmptyEntries))
                .Select(word => word.StartsWith('~') ? At(word[1..]) : word),
        ];
}

/// <summary>A test that needs a program, which .ci/run installs.</summary>
public sealed class NeedsAttribute : FactAttribute
{
    /// <param name="program">The program.</param>
    /// <param name="flag">A flag that its --help must list, where not every program of that name has it.</param>
    public NeedsAttribute(string program, string flag = "")
    {
        (Program, Flag) = (program, flag);
        var folders = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator);
        var isInstalled = folders.Any(folder => File.Exists(Path.Combine(folder, program)));
        Skip =
            isInstalled && (flag.Length == 0 || Help(program).Contains(flag, StringComparison.Ordinal))
                ? null
                : $"{program} {flag} is not installed.";
    }

    public string Program { get; }

    public string Flag { get; }

    private static string Help(string program)
    {
        using var process = Process.Start(
            new ProcessStartInfo(program, "--help") { RedirectStandardOutput = true, RedirectStandardError = true }
        )!;
        return process.StandardOutput.ReadToEnd();
    }
}
