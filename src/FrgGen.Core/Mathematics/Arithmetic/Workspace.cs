namespace FrgGen.Mathematics;

/// <summary>
/// Lends the matrices of one solve from a block that each thread uses over and over, since fresh memory is cold and
/// has to be collected. No buffer may be used once the workspace is disposed.
/// </summary>
/// <remarks>
/// What finds no room comes from the heap, and the next workspace has a larger block. ArrayPool would do too, but its
/// code for doubles has to be compiled at every start of the tool.
/// </remarks>
internal sealed class Workspace : IDisposable
{
    // A thread keeps at most eight megabytes. Solves that need more spend their time elsewhere.
    private const int MaxWords = 1 << 20;

    // A new block is this many times the need, since the next solves are often a little larger.
    private const int Headroom = 2;

    [ThreadStatic]
    private static Shelf? ofThread;

    // Null for a workspace within another, which has no block, and once disposed.
    private Shelf? shelf;
    private int used;
    private long requested;

    public Workspace()
    {
        ofThread ??= new Shelf();
        if (ofThread.IsTaken)
        {
            return;
        }

        shelf = ofThread;
        shelf.IsTaken = true;
        if (shelf.Block.Length < shelf.WantedWords)
        {
            shelf.Block = GC.AllocateUninitializedArray<double>(Math.Min(MaxWords, Headroom * shelf.WantedWords));
        }
    }

    /// <summary>A buffer with arbitrary contents.</summary>
    public AlignedBuffer<T> Lend<T>(int length)
        where T : unmanaged
    {
        var words = AlignedBuffer<T>.Words(length);
        requested += words;
        if (shelf is null || words > shelf.Block.Length - used)
        {
            return AlignedBuffer<T>.Uninitialized(length);
        }

        var buffer = new AlignedBuffer<T>(shelf.Block, used, length);
        used += words;
        return buffer;
    }

    public void Dispose()
    {
        if (shelf is not null)
        {
            shelf.WantedWords = (int)Math.Min(MaxWords, requested);
            shelf.IsTaken = false;
            shelf = null;
        }
    }

    /// <summary>What a thread keeps between its workspaces.</summary>
    private sealed class Shelf
    {
        public double[] Block { get; set; } = [];

        public int WantedWords { get; set; }

        public bool IsTaken { get; set; }
    }
}
