using FracKernel.Cli.Batches;

namespace FracKernel.Tests.Output;

public class PipelineTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    [Fact]
    public void ALineComesBeforeTheNextItemArrives()
    {
        using var answered = new SemaphoreSlim(0);
        IEnumerable<int> dialogue = Enumerable.Range(0, 5).TakeWhile(item => item == 0 || answered.Wait(Patience));
        IEnumerable<int> answers = Map(dialogue, 3, _ => { }, mayBlock: true);
        Assert.Equal([0, 1, 2, 3, 4], answers.Select(item => item + 0 * answered.Release()).ToArray());
    }

    [Fact]
    public void SlowItemsHoldUpNoOthers()
    {
        // Each slow item ends only once an item far beyond the window has begun, and their waits overlap.
        const int Count = 100_000;
        (int Slow, int Until)[] waits = [(3, 40_000), (25_000, 60_000), (70_000, Count - 1)];
        int reached = 0;
        void Work(int item)
        {
            if (waits.Any(wait => wait.Until == item))
                Volatile.Write(ref reached, item);
            foreach ((_, int until) in waits.Where(wait => wait.Slow == item))
                Assert.True(SpinWait.SpinUntil(() => Volatile.Read(ref reached) >= until, Patience));
        }

        Assert.True(Map(Enumerable.Range(0, Count), 3, Work).SequenceEqual(Enumerable.Range(0, Count)));
    }

    [Fact]
    public void SlowItemsAfterQuickOnesStillRunSideBySide()
    {
        const int Quick = 3000, Threads = 3;
        using var together = new Barrier(Threads);
        void Work(int item) => Assert.True(item < Quick || together.SignalAndWait(Patience));
        Assert.Equal(Quick + Threads, Map(Enumerable.Range(0, Quick + Threads), Threads, Work).Count());
    }

    [Fact]
    public void ASlowReaderHoldsTheInputBack()
    {
        int read = 0;
        foreach (int item in Map(Enumerable.Range(0, int.MaxValue).Select(item => read = item), 2, _ => { }).Take(1))
        {
            Thread.Sleep(100);
            Assert.InRange(Volatile.Read(ref read), item, 20_000);
        }
    }

    [Fact]
    public void AFaultInReadingComesAfterTheLinesBeforeIt()
    {
        IEnumerable<int> items = Enumerable.Range(0, 99).Select(item => item < 50 ? item : throw new IOException());
        List<int> seen = [];
        Assert.Throws<IOException>(() =>
        {
            foreach (int item in Map(Shard.Whole.Select(items, 0, marksLast: true).Select(item => item.Value), 3, _ => { }))
                seen.Add(item);
        });
        Assert.Equal(Enumerable.Range(0, 50), seen);
    }

    private static IEnumerable<int> Map(IEnumerable<int> items, int threads, Action<int> work, bool mayBlock = false)
    {
        using var pipeline = new OrderedPipeline<int>(items, mayBlock, default);
        pipeline.Start(threads, () => item =>
        {
            work(item);
            return new Line($"{item}".AsMemory(), Status.Optimal);
        });
        foreach (Line line in pipeline.Lines(() => { }))
            yield return int.Parse(line.Text.Span, null);
    }
}
