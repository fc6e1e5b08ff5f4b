namespace FrgGen.Files;

/// <summary>Follows symbolic links, so that two names of one file compare as equal.</summary>
internal static class RealPath
{
    // Linux's own limit on a chain of symbolic links.
    private const int MaxLinks = 40;

    /// <summary>The path with every link resolved, those in its folders too. The file need not exist.</summary>
    public static string Of(string path) => Resolve(Path.GetFullPath(path), MaxLinks);

    /// <summary>
    /// Whether a resolved path names a device or an open descriptor, which can only be written to and never replaced.
    /// </summary>
    public static bool IsDevice(string resolved) =>
        !OperatingSystem.IsWindows()
        && Path.GetDirectoryName(resolved) is { } folder
        && (
            folder is "/dev" or "/dev/fd" or "/dev/pts"
            || (folder.StartsWith("/proc/", StringComparison.Ordinal) && Path.GetFileName(folder) == "fd")
        );

    private static string Resolve(string path, int linksLeft)
    {
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        folder = Resolve(folder, linksLeft);
        path = Path.Combine(folder, Path.GetFileName(path));
        var isDevice = IsDevice(path) && !Directory.Exists(path);
        if (isDevice || new FileInfo(path).LinkTarget is not { } target)
        {
            return path;
        }

        return linksLeft > 0
            ? Resolve(Path.GetFullPath(target, folder), linksLeft - 1)
            : throw new IOException($"'{path}' is a loop of links.");
    }
}
