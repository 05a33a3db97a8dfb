using BidLab.Training.Experiments;
using BidLab.Training.Results;
using BidLab.Training.Runs;

namespace BidLab.Training.Slurm;

/// <summary>
/// Carries out a study as job arrays. Whatever has no result and is not in the queue is submitted, which covers the
/// first submission, tasks that were killed or pre-empted, and collecting after a detach alike.
/// </summary>
internal sealed class SlurmExecutor
{
    private const int MostQueueErrors = 10;

    private readonly Study _study;
    private readonly ICluster _cluster;
    private readonly SlurmSettings _settings;
    private readonly ProgressTracker _meter;
    private readonly PendingReasons _pending = new();
    private readonly List<Batch> _batches;
    private readonly OrderedDictionary<WorkItem, Work> _open = [];
    private int? _arraySize;
    private string? _lastRefusal;

    public SlurmExecutor(Study study, ICluster cluster)
    {
        _study = study;
        _cluster = cluster;
        _settings = study.Experiment.SlurmSettings;
        _meter = new ProgressTracker(study);
        _batches = Batch.ReadAll(study.Folder);
        foreach (var variant in study.Experiment.Variants.Where(variant => !study.Folder.HasReferences(variant.Name)))
        {
            _open[new WorkItem(variant.Name, null)] = new Work(null);
        }

        foreach (var run in study.Unfinished())
        {
            _open[new WorkItem(run.Variant.Name, run.Folder.Seed)] = new Work(run);
        }
    }

    /// <summary>Looks at the queue and the folder once, and submits what is due. Returns whether all is done.</summary>
    public bool Advance() => Advance(Queued());

    /// <summary>Goes on until all is done. Stopping leaves the tasks to run.</summary>
    public void Wait(CancellationToken stop)
    {
        var errors = 0;
        while (TryQueued(ref errors) is not { } queued || !Advance(queued))
        {
            stop.WaitHandle.WaitOne(TimeSpan.FromSeconds(_settings.PollSeconds));
            stop.ThrowIfCancellationRequested();
        }
    }

    /// <summary>Takes the study's tasks out of the queue. Those that run write a checkpoint first.</summary>
    public int Cancel()
    {
        var queued = _batches.Count == 0 ? [] : _cluster.Queued(_batches);
        foreach (var batch in queued.Select(task => task.Batch).Distinct())
        {
            _cluster.Cancel(batch);
        }

        return queued.Count;
    }

    // The queue is read before the folder, so a task that ends in between is seen in one or the other.
    private bool Advance(HashSet<WorkItem> queued)
    {
        var due = new List<WorkItem>();
        foreach (var (item, work) in _open.ToList())
        {
            if (HasEnded(item, work) || (!queued.Contains(item) && GivesUp(item, work)))
            {
                Close(item, work);
            }
            else if (!queued.Contains(item))
            {
                due.Add(item);
            }
            else if (work.Run is { } run)
            {
                _meter.Report(run, run.SavedShare);
            }
        }

        Submit(due, othersQueued: queued.Count > 0);
        return _open.Count == 0;
    }

    private HashSet<WorkItem> Queued()
    {
        var live = _batches.FindAll(batch => batch.Items.Any(_open.ContainsKey));
        var tasks = live.Count == 0 ? [] : _cluster.Queued(live);
        _pending.News(tasks).ForEach(Log);
        return [.. tasks.Select(task => task.Item)];
    }

    // A busy controller times out now and then.
    private HashSet<WorkItem>? TryQueued(ref int errors)
    {
        try
        {
            var queued = Queued();
            errors = 0;
            return queued;
        }
        catch (ClusterException error) when (errors < MostQueueErrors)
        {
            errors++;
            Log($"{error.Message} Trying again.");
            return null;
        }
    }

    private bool HasEnded(WorkItem item, Work work) =>
        work.Run?.Folder.HasResult ?? _study.Folder.HasReferences(item.Variant);

    private bool GivesUp(WorkItem item, Work work)
    {
        if (work.Episode != work.SavedEpisode || work.Attempts <= _settings.Retries)
        {
            return false;
        }

        var failure = $"Slurm ended its task {work.Attempts} times before a new checkpoint. "
            + "Read the logs in slurm/logs. If slurm.time or slurm.memory ran out, raise it in the experiment. "
            + "Then repeat the run command with --resume.";
        if (work.Run is null)
        {
            Log($"{item}: failed. {failure}");
        }

        work.Run?.Folder.WriteResult(new RunResult(work.Run.Folder.Seed, null, failure, []));
        return true;
    }

    private void Close(WorkItem item, Work work)
    {
        _open.Remove(item);
        if (work.Run is { } run)
        {
            _study.Announce(run, run.Folder.ReadResult());
            _meter.Report(run, 1);
        }
    }

    private void Submit(List<WorkItem> due, bool othersQueued)
    {
        if (due.Count == 0)
        {
            return;
        }

        _arraySize ??= Math.Min(_cluster.MaxArraySize(), _settings.ArraySize ?? int.MaxValue);
        foreach (var items in due.Chunk(_arraySize.Value))
        {
            try
            {
                Submit(items);
                othersQueued = true;
            }
            catch (ClusterException error) when (othersQueued)
            {
                // Many clusters cap a user's queued jobs, so the rest may be taken once these have run.
                if (error.Message != _lastRefusal)
                {
                    Log($"{error.Message} The rest will be submitted later.");
                }

                _lastRefusal = error.Message;
                return;
            }
        }
    }

    private void Submit(WorkItem[] items)
    {
        var batch = Batch.Of(items);
        batch.Write(_study.Folder);
        _batches.Add(batch);
        var job = _cluster.Submit(batch);
        _batches[^1] = batch with { Job = job };
        _batches[^1].Write(_study.Folder);
        foreach (var item in items)
        {
            var work = _open[item];
            if (work.Attempts > 0 || work.SavedEpisode > 0)
            {
                Log($"{item}: its task ended early, and is resubmitted from episode {work.SavedEpisode}.");
            }

            work.NoteAttempt();
        }

        Log($"Submitted {job?.ToString() ?? batch.Name}, an array of {items.Length}.");
    }

    private void Log(string line) => _study.Options.Log?.Invoke(line);

    /// <summary>An item that has no result yet, and how often it has been submitted from the same checkpoint.</summary>
    private sealed class Work(PlannedRun? run)
    {
        public PlannedRun? Run => run;

        public int SavedEpisode => run?.Folder.PeekEpisode() ?? 0;

        public int Episode { get; private set; }

        public int Attempts { get; private set; }

        public void NoteAttempt()
        {
            var episode = SavedEpisode;
            Attempts = episode == Episode ? Attempts + 1 : 1;
            Episode = episode;
        }
    }
}
