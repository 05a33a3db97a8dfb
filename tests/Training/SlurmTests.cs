using BidLab.Training.Folders;
using BidLab.Training.Runs;
using BidLab.Training.Slurm;

namespace BidLab.Tests.Training;

/// <summary>The executor's logic, on a queue in memory. .ci/slurm tests it on a real cluster.</summary>
public sealed class SlurmTests : IDisposable
{
    private readonly Bench _bench = new("variants: {a: {}, b: {market: {demand: 12}}}\nslurm: {poll_seconds: 0.01}");
    private readonly FakeCluster _cluster = new();

    [Fact]
    public void Arrays_respect_the_size_limit_and_merge_to_the_local_summary()
    {
        RunToEnd(RunTask);

        Assert.Equal([4, 2], _cluster.Submitted.Select(batch => batch.Items.Count));
        Assert.Equal(_bench.Run("local"), _bench.Read("out/summary.json"));
    }

    [Fact]
    public void A_task_that_is_ended_often_but_gets_further_each_time_is_resubmitted_until_it_finishes()
    {
        var episodes = 0;

        RunToEnd(item =>
        {
            using var timeLimit = new CancellationTokenSource();
            Cournot.OnEpisode.Value = _ =>
            {
                if (++episodes % 15 == 0)
                {
                    timeLimit.Cancel();
                }
            };
            Record.Exception(() => SlurmTask.Run(Cournot.Lab, Folder(), item, _bench.Options, timeLimit.Token));
            Cournot.OnEpisode.Value = null;
        });

        Assert.Equal(4 * 101, episodes);
        Assert.Contains("a, seed 0: its task ended early, and is resubmitted from episode 15.", _bench.Log);
        Assert.Equal(_bench.Run("local"), _bench.Read("out/summary.json"));
    }

    [Fact]
    public void A_task_that_never_gets_further_fails_alone()
    {
        var doomed = new WorkItem("b", 0);

        RunToEnd(item =>
        {
            if (item != doomed)
            {
                RunTask(item);
            }
        });

        Assert.Equal(4, _cluster.Submitted.Count(batch => batch.Items.Contains(doomed)));
        Assert.Equal(
            ["finished", "finished", "failed", "finished"], _bench.Runs("out").Select(run => (string)run["status"]));
    }

    [Fact]
    public void After_a_detach_another_process_collects_without_submitting_queued_tasks_again()
    {
        using (var study = Open())
        {
            Assert.False(new SlurmExecutor(study, _cluster).Advance());
        }

        _cluster.Work = RunTask;
        using (var study = Study.Attach(Cournot.Lab, Folder(), _bench.Options))
        {
            new SlurmExecutor(study, _cluster).Wait(CancellationToken.None);
            study.Finish();
        }

        Assert.Equal(6, _cluster.Submitted.Sum(batch => batch.Items.Count));
        Assert.Equal(_bench.Run("local"), _bench.Read("out/summary.json"));
    }

    [Fact]
    public void A_cap_on_queued_jobs_and_a_busy_controller_only_delay_the_study()
    {
        (_cluster.MostQueued, _cluster.Timeouts) = (4, 3);

        RunToEnd(RunTask);

        Assert.Single(_bench.Log, line => line.Contains("The rest will be submitted later"));
        Assert.Equal(_bench.Run("local"), _bench.Read("out/summary.json"));
    }

    [Fact]
    public void A_refusal_of_the_first_array_is_an_error()
    {
        _cluster.MostQueued = 0;

        Assert.Throws<ClusterException>(() => RunToEnd(RunTask));
    }

    [Fact]
    public void Settings_reach_sbatch_as_whole_arguments()
    {
        using var study = Open("slurm={partition: 'a b; $(x)', time: '1-2', memory: 2G, account: x, max_running: 2}");
        var cluster = new SlurmCluster(study.Folder, study.Experiment.SlurmSettings, ["/my tools/bidlab"]);

        var arguments = cluster.SubmitArguments(Batch.Of([new("a", 0), new("a", 1), new("b", 0)]));

        string[] wanted =
            ["--partition=a b; $(x)", "--time=1-2", "--mem=2G", "--account=x", "--array=0-2%2", "/my tools/bidlab"];
        Assert.Equal(wanted, arguments.Intersect(wanted));
    }

    [Theory]
    [InlineData("MaxArraySize            = 1001\nMaxJobCount = 5", 1001)]
    [InlineData("MaxArraySize = 100001\nSchedulerParameters = bf_continue,max_array_tasks=500", 500)]
    public void The_array_limit_is_read_from_the_clusters_configuration(string configuration, int limit) =>
        Assert.Equal(limit, SlurmCluster.ArrayLimitIn(configuration));

    public void Dispose() => _bench.Dispose();

    private RunFolder Folder() => RunFolder.Open(_bench.PathOf("out"));

    private Study Open(params string[] overrides) =>
        Study.Open(_bench.Load(overrides), _bench.PathOf("out"), _bench.Options);

    private void RunTask(WorkItem item) =>
        SlurmTask.Run(Cournot.Lab, Folder(), item, _bench.Options, CancellationToken.None);

    private void RunToEnd(Action<WorkItem> work)
    {
        _cluster.Work = work;
        using var study = Open();
        new SlurmExecutor(study, _cluster).Wait(CancellationToken.None);
        study.Finish();
    }

    /// <summary>Runs the first task of its queue whenever it is asked what is queued.</summary>
    private sealed class FakeCluster : ICluster
    {
        private readonly Queue<(Batch Batch, int Index)> _queue = new();

        public List<Batch> Submitted { get; } = [];

        public Action<WorkItem> Work { get; set; }

        public int MostQueued { get; set; } = int.MaxValue;

        public int Timeouts { get; set; }

        public int MaxArraySize() => 4;

        public SlurmJob Submit(Batch batch)
        {
            if (_queue.Count + batch.Items.Count > MostQueued)
            {
                throw new ClusterException("too many jobs.");
            }

            Submitted.Add(batch);
            Enumerable.Range(0, batch.Items.Count).ToList().ForEach(index => _queue.Enqueue((batch, index)));
            return new SlurmJob($"{Submitted.Count}", null);
        }

        public IReadOnlyList<QueuedTask> Queued(IReadOnlyList<Batch> batches)
        {
            if (Timeouts-- > 0)
            {
                throw new ClusterException("timed out.");
            }

            if (_queue.TryDequeue(out var next))
            {
                Work(next.Batch.Items[next.Index]);
            }

            return
            [
                .. _queue.Join(
                    batches, task => task.Batch.Name, one => one.Name, (task, one) => new QueuedTask(one, task.Index)),
            ];
        }

        public void Cancel(Batch batch) => throw new NotSupportedException();
    }
}
