namespace BidLab.Training;

/// <summary>How a study is carried out. None of this changes its results.</summary>
public sealed record RunOptions
{
    /// <summary>How many runs train at once. By default, one for each core.</summary>
    public int Jobs { get; init; } = Environment.ProcessorCount;

    /// <summary>Go on with the study that is already in the folder.</summary>
    public bool Resume { get; init; }

    /// <summary>The time between the checkpoints of a run.</summary>
    public TimeSpan CheckpointEvery { get; init; } = TimeSpan.FromSeconds(30);

    /// <summary>Receives a line for each finished run and each notice, from any thread.</summary>
    public Action<string>? Log { get; init; }

    /// <summary>Is told how far the study has come, several times a second and from any thread.</summary>
    internal Action<StudyProgress>? Progress { get; init; }
}

/// <summary>How far a study has come. The time left is null until there is enough to judge by.</summary>
internal sealed record StudyProgress(int FinishedRuns, int Runs, double Share, TimeSpan? Left);
