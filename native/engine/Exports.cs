using System.Collections.Concurrent;
using System.Runtime.InteropServices;

namespace FracKernel.Native;

/// <summary>The functions of frackernel.h, as the front library calls them. Each turns every exception into a code.</summary>
internal static unsafe class Exports
{
    private const int AbiVersion = 1;

    // A handle is a number that is never used again, so a stale one is an error and not a crash.
    private static readonly ConcurrentDictionary<nint, Session> Sessions = [];
    private static readonly CString Version = new(Installation.Version), NoMemory = new("memory ran out");
    private static CString? highsVersion;
    private static long lastHandle;

    [ThreadStatic]
    private static CString? lastError;

    /// <summary>HiGHS is looked for in the base directory, which would otherwise be the host program's.</summary>
    [UnmanagedCallersOnly(EntryPoint = "fk_engine_start")]
    public static Error Start(int abiVersion, nint folder)
    {
        try
        {
            AppContext.SetData("APP_CONTEXT_BASE_DIRECTORY", Marshal.PtrToStringUTF8(folder));
            return abiVersion == AbiVersion ? Error.None : Error.Engine;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fk_engine_error_message")]
    public static nint ErrorMessage() => (lastError ?? CString.Empty).Address;

    [UnmanagedCallersOnly(EntryPoint = "fk_engine_get_info")]
    public static Error GetInfo(CInfo* info)
    {
        try
        {
            Arguments.Require(Arguments.FaultInSize(info, "info"));
            (string? highs, string? fault) = Installation.FindHighs();
            (info->Version, info->VectorBits) = (Version.Address, Installation.VectorBits);
            info->Highs = highs is null ? 0 : LazyInitializer.EnsureInitialized(ref highsVersion, () => new(highs)).Address;
            return fault is null ? Error.None : Fail(Error.None, fault);
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fk_engine_create")]
    public static Error Create(nint* solver)
    {
        try
        {
            Arguments.Require(Arguments.FaultInPointer(solver, "solver"));
            nint handle = (nint)Interlocked.Increment(ref lastHandle);
            Sessions[handle] = new Session();
            *solver = handle;
            return Error.None;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fk_engine_destroy")]
    public static Error Destroy(nint solver)
    {
        try
        {
            // The claim is never given back, so no call can slip in.
            _ = Find(solver).Enter();
            Sessions.TryRemove(solver, out _);
            return Error.None;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fk_engine_solve")]
    public static Error Solve(nint solver, CProblem* problem, COptions* options, CResult* result)
    {
        try
        {
            Session session = Find(solver);
            using Session.Claim claim = session.Enter();
            Arguments.Require(Arguments.FaultIn(problem, result));
            session.Solve(problem, 1, options, result, isBatch: false);
            return result->Status == Status.Invalid ? Fail(Error.Invalid, MessageOf(result)) : Error.None;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fk_engine_solve_batch")]
    public static Error SolveBatch(nint solver, CProblem* problems, nuint count, COptions* options, CResult* results)
    {
        try
        {
            Session session = Find(solver);
            using Session.Claim claim = session.Enter();
            Arguments.Require(Arguments.FaultIn(problems, count, results));
            session.Solve(problems, (int)count, options, results, isBatch: true);
            for (nuint k = 0; k < count; k++)
            {
                if (results[k].Status == Status.Invalid)
                    return Fail(Error.Invalid, $"problem {k}: {MessageOf(results + k)}");
            }

            return Error.None;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fk_engine_solve_text")]
    public static Error SolveText(nint solver, byte* text, nuint length, COptions* options, nint* json)
    {
        try
        {
            Session session = Find(solver);
            using Session.Claim claim = session.Enter();
            var bytes = new CArray<byte> { Data = text, Length = length };
            Arguments.Require(bytes.Fault("text") ?? Arguments.FaultInPointer(json, "json"));
            (Result result, *json) = session.Solve(bytes, options);
            return result.Status == Status.Invalid ? Fail(Error.Invalid, result.Message) : Error.None;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    [UnmanagedCallersOnly(EntryPoint = "fk_engine_cancel")]
    public static Error Cancel(nint solver)
    {
        try
        {
            Find(solver).Cancel();
            return Error.None;
        }
        catch (Exception error)
        {
            return Fail(error);
        }
    }

    private static Session Find(nint solver) => Sessions.GetValueOrDefault(solver)
        ?? throw new CallException(Error.Argument, solver == 0 ? "solver is null" : "the solver was destroyed, or never created");

    private static string? MessageOf(CResult* result) => Marshal.PtrToStringUTF8(result->Message);

    private static Error Fail(Error error, string? message)
    {
        lastError = new CString(message ?? "");
        return error;
    }

    private static Error Fail(Exception error)
    {
        try
        {
            if (error is CallException refusal)
                return Fail(refusal.Error, refusal.Message);
            if (error is not OutOfMemoryException)
                return Fail(Error.Internal, $"{error.GetType().Name}: {error.Message}");
        }
        catch (OutOfMemoryException)
        {
            // There was no room even for the message.
        }

        lastError = NoMemory;
        return Error.Memory;
    }
}
