using System.Runtime.InteropServices;

namespace FrgGen.Cli;

/// <summary>
/// Ctrl-C, SIGTERM and SIGHUP ask the computation to stop, and the process then dies of the first of them. A shell ends
/// a loop only if its command has died of Ctrl-C: an exit code of 130 would tell it that the command has dealt with it.
/// </summary>
internal sealed class StopSignals : IDisposable
{
    // These numbers are the same on every Unix. A shell reports a death by a signal as 128 plus its number.
    private const int Hangup = 1;
    private const int Interrupt = 2;
    private const int Terminate = 15;
    private const int FileTooLarge = 25;
    private const int DeathBySignal = 128;

    // Files are written whole or line by line, so it is safe to end a computation that does not listen for so long.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(2);

    private readonly CancellationTokenSource cancellation = new();
    private readonly PosixSignalRegistration[] registrations;
    private volatile bool isKeptAlive;
    private int firstSignal;
    private int interrupts;

    /// <summary>A signal that is ignored, as SIGHUP is under nohup, stays so: the runtime installs no handler for it.</summary>
    public StopSignals() =>
        registrations = [
            Listen(PosixSignal.SIGHUP, Hangup),
            Listen(PosixSignal.SIGINT, Interrupt),
            Listen(PosixSignal.SIGTERM, Terminate),
        ];

    public CancellationToken Cancellation => cancellation.Token;

    /// <summary>
    /// With SIGXFSZ ignored, a write past the limit on a file's size fails like any other, and kills nobody.
    /// </summary>
    public static void SurviveSizeLimit()
    {
        if (!OperatingSystem.IsWindows())
        {
            _ = SetAction(FileTooLarge, action: 1);
        }
    }

    /// <summary>Says that the command listens, and may take its time to write what it has.</summary>
    public void KeepAlive() => isKeptAlive = true;

    /// <summary>
    /// Takes the end of a stream as SIGTERM. If only the parent holds the other end of a pipe, that comes when the parent
    /// dies, however it does.
    /// </summary>
    public void StopAtEndOf(Stream input) =>
        Task
            .Factory.StartNew(
                () => input.CopyTo(Stream.Null),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
            .ContinueWith(_ => Stop(Terminate), TaskContinuationOptions.ExecuteSynchronously);

    /// <summary>The exit code: the command's own, unless a signal has come.</summary>
    public int Finish(int code)
    {
        var signal = Volatile.Read(ref firstSignal);
        if (signal != 0 && !OperatingSystem.IsWindows())
        {
            // The runtime removes its sockets from the temporary folder as it exits, so the signal is raised after that.
            _ = SetAction(signal, action: 0);
            _ = CallAtExit(NativeLibrary.GetExport(NativeLibrary.GetMainProgramHandle(), "raise"), signal, library: 0);
        }

        return signal == 0 ? code : DeathBySignal + signal;
    }

    /// <summary>The token outlives the registrations, since a signal may be on its way to it.</summary>
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    /// <summary>The action 0 is the default one, and 1 ignores the signal.</summary>
    [DllImport("libc", EntryPoint = "signal")]
    private static extern nint SetAction(int signal, nint action);

    [DllImport("libc", EntryPoint = "__cxa_atexit")]
    private static extern int CallAtExit(nint function, nint argument, nint library);

    /// <summary>A second Ctrl-C ends the tool at once. The others may come twice: to the process, and to its group.</summary>
    private PosixSignalRegistration Listen(PosixSignal signal, int number) =>
        PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = number != Interrupt || Interlocked.Increment(ref interrupts) == 1;
            Stop(number);
        });

    private void Stop(int signal)
    {
        if (Interlocked.CompareExchange(ref firstSignal, signal, 0) == 0)
        {
            _ = Task.Delay(Patience).ContinueWith(_ => EndUnlessKeptAlive(), TaskScheduler.Default);
            cancellation.Cancel();
        }
    }

    private void EndUnlessKeptAlive()
    {
        if (!isKeptAlive)
        {
            Environment.Exit(Finish(Tool.Interrupted));
        }
    }
}
