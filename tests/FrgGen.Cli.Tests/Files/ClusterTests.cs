namespace FrgGen.Cli.Tests;

/// <summary>What a shared machine asks of the tool: signals, locks on NFS, and a private cache within a quota.</summary>
public class ClusterTests : Workspace
{
    [Needs("bash")]
    public void A_flow_that_is_terminated_writes_its_rows()
    {
        // It reports its progress once it is under way, and has much further to go.
        using var flow = StartTool("flow on-de4-strict -N 2 --coupling 0.1 --kappa 3 --out ~rows.csv");
        while (flow.StandardError.ReadLine() is { } line && !line.Contains("t = ", StringComparison.Ordinal)) { }

        Finish(Start("bash", ["-c", $"kill -TERM {flow.Id}; kill -TERM {flow.Id}"]));
        Finish(flow).Fails(143, "Interrupted");
        Assert.StartsWith("0,", File.ReadAllLines(At("rows.csv"))[1], StringComparison.Ordinal);
    }

    [Needs("gcc")]
    public void A_second_scan_is_refused_where_a_lock_needs_write_access()
    {
        Write(
            "nfs.c",
            """
            #include <errno.h>
            #include <fcntl.h>
            #include <sys/file.h>
            #include <sys/syscall.h>
            #include <unistd.h>
            int flock(int file, int operation) {
                if ((operation & LOCK_EX) && (fcntl(file, F_GETFL) & O_ACCMODE) == O_RDONLY) { errno = EBADF; return -1; }
                return syscall(SYS_flock, file, operation);
            }
            """
        );
        Finish(Start("gcc", ["-shared", "-fPIC", "-o", "nfs.so", "nfs.c"])).Succeeded();
        using var first = new FileStream(At("scan.csv.lock"), FileMode.Create, FileAccess.Write, FileShare.None);
        Finish(StartTool("scan on-lpa --vary N=1:2:2 --out ~scan.csv", ("LD_PRELOAD", "./nfs.so")))
            .Fails(2, "Another scan");
    }

    [Fact]
    public void The_cache_is_private_and_drops_its_oldest_models()
    {
        var catalog = new ModelCatalog { CacheFolder = Path.Combine(Cache, "frggen"), CacheLimit = 2_500_000 };
        string Model(string name) =>
            Write($"{name}.cs", $"""[Ansatz(Symmetry.Z2), Potential("U"), Derivatives(0)] partial class {name};""");
        catalog.Load(Model("First"));
        if (!OperatingSystem.IsWindows())
        {
            const UnixFileMode Private = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
            Assert.Equal((Private, Private), (File.GetUnixFileMode(Cache), File.GetUnixFileMode(catalog.CacheFolder)));
        }

        string[] names =
        [
            new string('a', 64) + ".model",
            new string('b', 64) + ".model",
            new string('c', 64) + ".model",
            "mine.txt",
        ];
        var files = Array.ConvertAll(names, name => Path.Combine(catalog.CacheFolder, name));
        foreach (var (file, age) in files.Zip([1, 3, 2, 4]))
        {
            File.WriteAllBytes(file, new byte[1_000_000]);
            File.SetLastWriteTime(file, DateTime.Now.AddDays(-age));
        }

        catalog.Load(Model("Second"));
        Assert.Equal([true, false, true, true], files.Select(File.Exists));
        Assert.Equal(["Second.cs", "First.cs", null, null], catalog.Cached().Select(model => model.Source));
    }
}
