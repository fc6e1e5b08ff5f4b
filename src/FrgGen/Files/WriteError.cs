namespace FrgGen.Files;

/// <summary>Gives every failure to write the same form, with the file's name.</summary>
internal static class WriteError
{
    /// <summary>.NET reports a limit on the size of files (EFBIG) as an argument that is out of range.</summary>
    public static bool Is(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    public static IOException Of(string path, Exception exception) =>
        new($"Cannot write '{path}': {Cause(exception)}.", exception);

    /// <summary>The system's own message may name a temporary file, so the error's number is worded anew.</summary>
    public static string Cause(Exception exception) =>
        exception switch
        {
            ArgumentOutOfRangeException => "it would exceed the limit on the size of a file",
            UnauthorizedAccessException => "permission is denied",
            DirectoryNotFoundException => "its folder does not exist",
            { HResult: > 0 and var number } => System.Runtime.InteropServices.Marshal.GetPInvokeErrorMessage(number),
            _ => exception.Message.TrimEnd('.'),
        };
}
