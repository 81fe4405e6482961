using System.Collections.Concurrent;
using System.Diagnostics.CodeAnalysis;
using System.Runtime.ExceptionServices;
using FracKernel.Formats;

namespace FracKernel.Native;

/// <summary>What an <c>fk_solver</c> is: workers, the text that the last results point to, and a way to cancel.</summary>
[SuppressMessage("Design", "CA1001", Justification = "The source has no timer to free, and Cancel may come at any time.")]
internal sealed unsafe class Session
{
    private readonly List<Worker> workers = [];
    private readonly ConcurrentDictionary<string, CString> texts = [];
    private readonly Lock gate = new();
    private CancellationTokenSource cancellation = new();
    private volatile bool isBusy;

    /// <summary>Claims the session for one call, which ends when the claim is disposed.</summary>
    public Claim Enter()
    {
        lock (gate)
        {
            if (isBusy)
                throw new CallException(Error.Busy, "the solver is in another call; use one solver for each thread");
            if (cancellation.IsCancellationRequested)
                cancellation = new();
            isBusy = true;
            return new Claim(this);
        }
    }

    public void Cancel()
    {
        lock (gate)
            cancellation.Cancel();
    }

    public void Solve(CProblem* problems, int count, COptions* given, CResult* results, bool isBatch)
    {
        (SolverOptions options, string? fault) = Arguments.Read(given);
        int threads = Math.Clamp(Math.Min(options.Threads, Environment.ProcessorCount), 1, Math.Max(count, 1));
        SolverOptions each = isBatch && options.Threads > 1 ? options with { Threads = 1 } : options;
        CancellationToken token = Begin(threads);
        int taken = -1;
        Share(threads, worker =>
        {
            for (int k; (k = Interlocked.Increment(ref taken)) < count;)
            {
                ref CResult result = ref results[k];
                result.Message =
                    Keep(fault is null ? worker.Solve(problems[k], each, ref result, token) : Worker.Refuse(fault, ref result));
            }
        });
    }

    public (Result Result, nint Json) Solve(CArray<byte> text, COptions* given)
    {
        (SolverOptions options, string? fault) = Arguments.Read(given);
        CancellationToken token = Begin(1);
        (Result Result, string[] Names) answer = (Result.Invalid(fault ?? ""), []);
        if (fault is null)
            Share(1, worker => answer = worker.Solve(text.Span, options, token));
        return (answer.Result, Keep(ResultJson.Format(answer.Result, json =>
        {
            json.WriteStartArray("variables");
            Array.ForEach(answer.Names, json.WriteStringValue);
            json.WriteEndArray();
        })));
    }

    private CancellationToken Begin(int threads)
    {
        if (!texts.IsEmpty)
            texts.Clear();
        while (workers.Count < threads)
            workers.Add(new Worker());
        return cancellation.Token;
    }

    private nint Keep(string? text) => (text is null ? CString.Empty : texts.GetOrAdd(text, key => new CString(key))).Address;

    /// <summary>Runs the work on some threads, the caller's among them. Workers that have failed are not trusted again.</summary>
    private void Share(int threads, Action<Worker> work)
    {
        try
        {
            if (threads == 1)
                work(workers[0]);
            else
                Parallel.For(0, threads, thread => work(workers[thread]));
        }
        catch (Exception error)
        {
            workers.Clear();
            ExceptionDispatchInfo.Throw(error.GetBaseException());
        }
    }

    public readonly ref struct Claim(Session session)
    {
        public void Dispose() => session.isBusy = false;
    }
}
