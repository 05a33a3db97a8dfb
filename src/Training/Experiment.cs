using BidLab.Environments.Results;
using BidLab.Markets.Files;
using BidLab.Training.Experiments;
using BidLab.Training.Results;
using BidLab.Training.Runs;
using BidLab.Training.Slurm;

namespace BidLab.Training;

/// <summary>A study that has been read and checked. <see cref="Lab.Load"/> makes one.</summary>
public sealed class Experiment
{
    internal Experiment(
        string name,
        ExperimentFile file,
        IReadOnlyList<Variant> variants,
        Inputs inputs,
        Lab lab,
        Func<Lab, Experiment> reread)
    {
        (Lab, Reread) = (lab, reread);
        Name = name;
        File = file;
        Variants = variants;
        Inputs = inputs;
    }

    /// <summary>The name of its file, without the extension.</summary>
    internal string Name { get; }

    /// <summary>The keys that belong to the study as a whole.</summary>
    internal ExperimentFile File { get; }

    internal string Title => File.Title ?? Name;

    internal SlurmSettings SlurmSettings => File.Slurm ?? new SlurmSettings();

    internal IReadOnlyList<Variant> Variants { get; }

    internal IReadOnlyList<PublishedFigure> Published { get; init; } = [];

    /// <inheritdoc cref="StudyResults.Changes"/>
    internal IReadOnlyList<string> Changes { get; set; } = [];

    internal Lab Lab { get; }

    /// <summary>Reads it again from its source.</summary>
    internal Func<Lab, Experiment> Reread { get; }

    /// <summary>The files that its variants read, and the notices that they gave.</summary>
    internal Inputs Inputs { get; }

    /// <summary>Trains and evaluates every variant on every seed, and writes a run folder.</summary>
    /// <exception cref="Markets.InputException">An algorithm cannot play its seats, or the folder is taken.</exception>
    /// <exception cref="IOException">The folder cannot be written. What it held before is intact.</exception>
    /// <exception cref="OperationCanceledException">The study was stopped, and can be resumed.</exception>
    public IReadOnlyList<RunOutcome> Run(string folder, RunOptions? options = null, CancellationToken stop = default)
    {
        options ??= new RunOptions();
        using var study = Study.Open(this, folder, options);
        LocalExecutor.Run(study, stop);
        return
        [
            .. study.Finish().Variants.SelectMany(variant => variant.Runs.Select(
                run => new RunOutcome(variant.Name, run.Seed, run.Evaluation, run.Failure))),
        ];
    }

    /// <summary>
    /// Builds every variant's agents once, so that an algorithm can refuse its seats before any training.
    /// </summary>
    internal void CheckAgents()
    {
        var problems = new Problems();
        ExperimentReader.ForEach(Variants, variant => variant.Name, Build, problems);
        problems.ThrowIfAny();

        static Variant Build(Variant variant)
        {
            using var agents = variant.CreateAgents(variant.Players, seed: 0);
            return variant;
        }
    }
}

/// <summary>The result of one seed of one variant.</summary>
/// <param name="Variant">The variant's name.</param>
/// <param name="Seed">The run's seed.</param>
/// <param name="Evaluation">How the trained policies fared; null if the run failed.</param>
/// <param name="Failure">Why the run failed; null if it did not.</param>
public sealed record RunOutcome(string Variant, int Seed, Evaluation? Evaluation, string? Failure);
