using System.CommandLine;
using FracKernel.Cli.Batches;
using FracKernel.Cli.Progress;
using FracKernel.Formats;

namespace FracKernel.Cli;

/// <summary>Runs a command that gives a result for each item: on all cores, in input order and in constant memory.</summary>
internal sealed class BatchRunner(Command command, Terminal terminal)
{
    private readonly SolveFlags flags = new(command);
    private readonly BatchFlags batchFlags = new(command);

    /// <summary>Returns the exit code.</summary>
    public int Run<TItem>(ParseResult parsed, Batch<TItem> batch)
    {
        terminal.BeginWork();
        Plan plan = batchFlags.Plan(parsed, batch.Source, batch.Observer?.Flag);
        SolverOptions options = flags.Options(parsed) with { Threads = 1 };
        ResultCsv? table = OutputPath.IsCsv(plan.Output) ? new(batch.Coordinates, batch.Columns) : null;
        bool isJson = flags.Json(parsed);
        bool isStored = plan.Output is not null || (isJson && plan.Shard is not null);
        RunId? run = isStored ? RunId.Of(batch.Source, parsed, options) : null;
        var layout = new Layout(isJson, run, plan.Shard, table);

        var tally = new Tally();
        using ResultFile? file = plan.Output is null ? null : ResultFile.Open(plan.Output, layout, plan.Resumes, tally);
        long resumed = tally.Count;
        IEnumerable<Numbered<TItem>> items = (plan.Shard ?? Shard.Whole).Select(batch.Items, resumed, marksLast: isStored);
        bool mayBlock = !RunId.CanBeReread(batch.Source);
        using var pipeline = new OrderedPipeline<Numbered<TItem>>(items, mayBlock, terminal.Interruption);
        pipeline.Start(flags.Threads(parsed), () => CreateWorker(batch, options, layout));

        var meter = new BatchMeter(() => pipeline.Finished, resumed, CounterOf(batch, plan.Shard));
        using ((terminal.Error as StatusLine)?.Show(meter.Describe))
        {
            // A stored result is final, so one that Ctrl-C cut short is left for --resume.
            Deliver(pipeline, file ?? terminal.Output, tally, keepsCutShort: !isStored);
        }

        file?.Commit();
        bool isStopped = terminal.Interruption.IsCancellationRequested;
        if (isStopped)
            terminal.Error.WriteLine($"frackernel: stopped after {tally}{(file is null ? "" : file.HowToResume)}");
        else if (file is not null && !isJson)
            terminal.Output.WriteLine($"{plan.Output}: {tally}{(resumed > 0 ? $"; {resumed:N0} there already" : "")}");

        return isStopped ? ExitCode.After(tally.ExitCode, Status.Limit) : plan.ExitsZero ? ExitCode.Done : tally.ExitCode;
    }

    private static void Deliver<TItem>(OrderedPipeline<TItem> pipeline, TextWriter output, Tally tally, bool keepsCutShort)
    {
        try
        {
            foreach (Line line in pipeline.Lines(beforeWaiting: output.Flush))
            {
                if (line.IsCutShort && !keepsCutShort)
                    break;
                output.WriteLine(line.Text.Span);
                tally.Add(line.Status);
                line.Observe?.Invoke();
            }
        }
        finally
        {
            output.Flush();
        }
    }

    private Func<Numbered<TItem>, Line> CreateWorker<TItem>(Batch<TItem> batch, SolverOptions options, Layout layout)
    {
        Func<TItem, Answer> solve = batch.CreateWorker(options);
        return item =>
        {
            Answer answer;
            try
            {
                answer = solve(item.Value);
            }
            catch (Exception error) when (error is not (IOException or InputException))
            {
                // One item's failure must not end the batch, or no --resume would ever get past it.
                answer = new(error is OutOfMemoryException
                    ? CommandLine.OutOfMemory
                    : Result.Invalid($"item {item.Number} could not be solved: {error.Message}"));
                solve = batch.CreateWorker(options);
            }

            Status status = answer.Result.Status;
            return new Line(layout.Format(answer, item.Number, item.Total).AsMemory(), status)
            {
                IsCutShort = status == Status.Limit && terminal.Interruption.IsCancellationRequested,
                Observe = batch.Observer is { } observer ? Bind(observer, item.Value, answer) : null,
            };
        };
    }

    private static Action Bind<TItem>(Observer<TItem> observer, TItem item, Answer answer) => () => observer.See(item, answer);

    private static Func<long>? CounterOf<TItem>(Batch<TItem> batch, Shard? shard)
    {
        Func<long>? count = batch.Items.TryGetNonEnumeratedCount(out int known) ? () => known : batch.Count;
        return count is null ? null : () => (shard ?? Shard.Whole).ShareOf(count());
    }
}
