using System.Diagnostics;

namespace BidLab.Training.Runs;

/// <summary>Adds up the progress of runs, and estimates the time left from the pace so far.</summary>
internal sealed class ProgressTracker
{
    // A run without training only has to be evaluated.
    private const double WeightWithoutTraining = 0.05;

    private readonly Lock _gate = new();
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly Dictionary<PlannedRun, double> _shares = [];
    private readonly Study _study;
    private readonly double _total;
    private readonly double _doneAtStart;
    private double _done;
    private int _finished;

    public ProgressTracker(Study study)
    {
        _study = study;
        _total = study.Runs.Sum(Weight);
        foreach (var run in study.Runs)
        {
            Note(run, run.Folder.HasResult ? 1 : run.SavedShare);
        }

        _doneAtStart = _done;
    }

    /// <param name="run">A run of the study.</param>
    /// <param name="share">How much of it is done; 1 only once it has a result.</param>
    public void Report(PlannedRun run, double share)
    {
        lock (_gate)
        {
            Note(run, share);
            var gained = _done - _doneAtStart;
            var canJudge = gained > 0.01 || (gained > 0 && _clock.Elapsed.TotalSeconds > 10);
            TimeSpan? left = canJudge ? _clock.Elapsed * (Math.Max(0, _total - _done) / gained) : null;
            _study.Options.Progress?.Invoke(new StudyProgress(_finished, _study.Runs.Count, _done / _total, left));
        }
    }

    private static double Weight(PlannedRun run) => run.Variant.Episodes > 0 ? 1 : WeightWithoutTraining;

    private void Note(PlannedRun run, double share)
    {
        var before = _shares.GetValueOrDefault(run);
        _shares[run] = share;
        _done += (share - before) * Weight(run);
        _finished += share == 1 && before < 1 ? 1 : 0;
    }
}
