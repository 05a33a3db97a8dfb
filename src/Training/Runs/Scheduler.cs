using System.Diagnostics;
using System.Runtime.ExceptionServices;

namespace BidLab.Training.Runs;

/// <summary>A piece of work. It passes its share done to the first argument, which may make it wait its turn.</summary>
internal delegate void Job(Action<double> pulse, CancellationToken stop);

/// <summary>
/// Runs jobs, each on its own thread, with a fixed number at work at once. The last jobs start early and take turns,
/// the one with the most time left first, so that no core idles while a lone job finishes.
/// </summary>
internal sealed class Scheduler
{
    private const int StackBytes = 16 << 20;

    private readonly object _gate = new();
    private readonly PriorityQueue<Thread, double> _waiting = new();
    private int _freeCores;
    private int _live;
    private ExceptionDispatchInfo? _error;

    private Scheduler(int cores)
    {
        _freeCores = cores;
    }

    /// <summary>Returns when all jobs have ended. The first to throw stops the others.</summary>
    public static void Run(IReadOnlyList<Job> jobs, int cores, CancellationToken stop)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(cores);
        var scheduler = new Scheduler(cores);
        using var stopAll = CancellationTokenSource.CreateLinkedTokenSource(stop);
        lock (scheduler._gate)
        {
            foreach (var (index, job) in jobs.Index())
            {
                var isAmongTheLast = jobs.Count - index < cores;
                scheduler.WaitUntil(() => isAmongTheLast || scheduler._live < cores);
                if (stopAll.IsCancellationRequested)
                {
                    break;
                }

                scheduler._live++;
                new Thread(() => scheduler.Work(job, stopAll), StackBytes) { IsBackground = true }.Start();
            }

            scheduler.WaitUntil(() => scheduler._live == 0);
        }

        scheduler._error?.Throw();
        stop.ThrowIfCancellationRequested();
    }

    private void Work(Job job, CancellationTokenSource stopAll)
    {
        TakeCore(secondsLeft: double.MaxValue);
        var atWork = Stopwatch.StartNew();
        try
        {
            stopAll.Token.ThrowIfCancellationRequested();
            job(Pulse, stopAll.Token);
        }
        catch (OperationCanceledException) when (stopAll.IsCancellationRequested)
        {
            // The caller hears of it once, when all jobs have stopped.
        }
        catch (Exception error)
        {
            Interlocked.CompareExchange(ref _error, ExceptionDispatchInfo.Capture(error), null);
            stopAll.Cancel();
        }

        lock (_gate)
        {
            _live--;
            FreeCore();
        }

        void Pulse(double done)
        {
            atWork.Stop();
            lock (_gate)
            {
                FreeCore();
                TakeCore(atWork.Elapsed.TotalSeconds * (1 - done) / Math.Max(done, 1e-9));
            }

            atWork.Start();
        }
    }

    private void TakeCore(double secondsLeft)
    {
        lock (_gate)
        {
            _waiting.Enqueue(Thread.CurrentThread, -secondsLeft);
            WaitUntil(() => _freeCores > 0 && _waiting.Peek() == Thread.CurrentThread);
            _waiting.Dequeue();
            _freeCores--;
            Monitor.PulseAll(_gate);
        }
    }

    private void FreeCore()
    {
        _freeCores++;
        Monitor.PulseAll(_gate);
    }

    private void WaitUntil(Func<bool> condition)
    {
        while (!condition())
        {
            Monitor.Wait(_gate);
        }
    }
}
