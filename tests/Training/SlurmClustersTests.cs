using BidLab.Training.Folders;
using BidLab.Training.Runs;
using BidLab.Training.Slurm;

namespace BidLab.Tests.Training;

/// <summary>The words exchanged with Slurm's programs, on a site of several clusters whose jobs never start.</summary>
public sealed class SlurmClustersTests : IDisposable
{
    private const string Local = "home";

    private readonly Bench _bench = new();
    private readonly List<(string Cluster, string Name, int Tasks)> _jobs = [];
    private string _reason = "None";
    private string _siteDefault = Local;

    [Theory]
    [InlineData("[--clusters=far]", Local)]
    [InlineData("['--clusters=near,far']", Local)]
    [InlineData("[-M, far]", Local)]
    [InlineData("[-Mfar, --quiet]", Local)]
    [InlineData("[--clusters=near, --cluster, far, --qos=long, --quiet]", Local)]
    [InlineData("[]", "far")]
    public void Tasks_on_another_cluster_are_submitted_once_and_cancelled_there(string options, string siteDefault)
    {
        _siteDefault = siteDefault;

        using (var study = Open(options))
        {
            var executor = Executor(study);
            Assert.False(executor.Advance() || executor.Advance());
        }

        using var later = Study.Attach(Cournot.Lab, RunFolder.Open(_bench.PathOf("out")), _bench.Options);
        Assert.False(Executor(later).Advance());

        Assert.Equal(3, _jobs.Sum(job => job.Tasks));
        Assert.All(_jobs, job => Assert.Equal("far", job.Cluster));
        Assert.Equal(3, Executor(later).Cancel());
        Assert.Empty(_jobs);
    }

    [Fact]
    public void Arrays_fit_the_smallest_of_the_clusters_and_the_log_says_where_they_went()
    {
        using var study = Open("['--clusters=near,far']");

        Executor(study).Advance();

        Assert.Equal(
            ["Submitted job 1 on cluster far, an array of 2.", "Submitted job 2 on cluster far, an array of 1."],
            _bench.Log);
    }

    [Fact]
    public void Each_reason_for_waiting_is_told_once()
    {
        using var study = Open("[]");
        var executor = Executor(study);

        foreach (var reason in "None|None|Priority|Priority|PartitionTimeLimit|launch failed requeued held".Split('|'))
        {
            _reason = reason;
            executor.Advance();
        }

        Assert.Collection(
            _bench.Log,
            line => Assert.Equal("Submitted job 1, an array of 3.", line),
            line => Assert.StartsWith("3 tasks are pending (Priority).", line),
            line => Assert.StartsWith("3 tasks are pending (PartitionTimeLimit). slurm.time is above", line),
            line => Assert.StartsWith("3 tasks are pending (launch failed requeued held).", line));
    }

    public void Dispose() => _bench.Dispose();

    private static string Value(IReadOnlyList<string> arguments, string option) =>
        arguments.LastOrDefault(argument => argument.StartsWith($"{option}=", StringComparison.Ordinal))?.Split('=')[1];

    private Study Open(string options) =>
        Study.Open(_bench.Load($"slurm.options={options}"), _bench.PathOf("out"), _bench.Options);

    private SlurmExecutor Executor(Study study) =>
        new(study, new SlurmCluster(study.Folder, study.Experiment.SlurmSettings, ["bidlab"]) { Call = Answer });

    private string Answer(string program, IReadOnlyList<string> arguments)
    {
        var clusters = (Value(arguments, "--clusters") ?? Local).Split(',');
        bool IsNamed((string Cluster, string Name, int Tasks) job) =>
            clusters.Contains(job.Cluster) && Value(arguments, "--name").Split(',').Contains(job.Name);

        switch (program)
        {
            case "scontrol":
                return $"MaxArraySize = {(Assert.Single(clusters) == "far" ? 2 : 1001)}\n";

            case "sbatch":
                var isFar = arguments.Any(argument => argument.EndsWith("far", StringComparison.Ordinal));
                var cluster = isFar ? "far" : _siteDefault;
                var tasks = Convert.ToInt32(Value(arguments, "--array").Split('-')[1], 10) + 1;
                _jobs.Add((cluster, Value(arguments, "--job-name"), tasks));
                var answer = cluster == Local ? $"{_jobs.Count}\n" : $"{_jobs.Count};{cluster}\n";
                return arguments.Contains("--quiet") ? "" : answer;

            case "squeue":
                var lines =
                    from job in _jobs.Where(IsNamed)
                    from index in Enumerable.Range(0, job.Tasks)
                    select Value(arguments, "--format").Replace("%j", job.Name).Replace("%K", $"{index}")
                        .Replace("%T", "PENDING").Replace("%r", _reason);
                return string.Join('\n', lines) + "\n";

            default:
                Assert.Equal("scancel", program);
                _jobs.RemoveAll(IsNamed);
                return "";
        }
    }
}
