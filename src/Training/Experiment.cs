using BidLab.Environments;
using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Training.Equilibria;
using BidLab.Training.Experiments;
using BidLab.Training.Results;
using BidLab.Training.Runs;

namespace BidLab.Training;

/// <summary>A study that has been read and checked. A <see cref="Training.Lab"/> loads one.</summary>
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

    /// <summary>Its variants, in order, with one for each point of a sweep.</summary>
    public IReadOnlyList<string> VariantNames => [.. Variants.Select(variant => variant.Name)];

    /// <summary>What the user should know but need not fix, such as that some data is left out.</summary>
    public IReadOnlyList<string> Notices => Inputs.Notices;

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
    /// <exception cref="InputException">An algorithm cannot play its seats, or the folder is taken.</exception>
    /// <exception cref="IOException">The folder cannot be written. What it held before is intact.</exception>
    /// <exception cref="OperationCanceledException">The study was stopped, and can be resumed.</exception>
    public IReadOnlyList<RunOutcome> Run(string folder, RunOptions? options = null, CancellationToken stop = default)
    {
        options ??= new RunOptions();
        using var study = Study.Open(this, folder, options);
        LocalExecutor.Run(study, stop);
        return RunOutcome.Of(study.Finish());
    }

    /// <summary>Builds a new game of a variant, by default the first, to be stepped or evaluated.</summary>
    /// <exception cref="InputException">There is no such variant.</exception>
    public Game CreateGame(string? variant = null) => Choose(variant).CreateGame();

    /// <summary>
    /// Computes the equilibria of a variant, by default the first, without learning. If it finds none, it returns the
    /// nearest point, whose kind is <see cref="EquilibriumKind.None"/>.
    /// </summary>
    /// <param name="variant">One of <see cref="VariantNames"/>.</param>
    /// <param name="starts">The starting points for each period. By default 12 for the first, then 2.</param>
    /// <exception cref="InputException">There is no such variant, or its game has no players or no stages.</exception>
    public IReadOnlyList<Equilibrium> FindEquilibria(string? variant = null, int? starts = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(starts ?? 1, 1, nameof(starts));
        return [.. VariantEquilibria.Solve(Choose(variant), starts).Select(one => one.Found)];
    }

    /// <summary>The variant of a name, or without one the first.</summary>
    internal Variant Choose(string? name, Place place = default) =>
        Variants.FirstOrDefault(variant => name is null || variant.Name == name)
        ?? throw new InputException(place, $"there is no variant '{name}'. {Spelling.Suggest(name!, VariantNames)}");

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
