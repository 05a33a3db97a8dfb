using BidLab.Reports;
using BidLab.Training;
using BidLab.Training.Folders;

namespace Library;

/// <summary>Trains a learner, reads the run folder, and writes its report.</summary>
/// <remarks>The learner should find the monopoly price of 60.</remarks>
internal static class Train
{
    public static void Run()
    {
        var experiment = new Lab().Load(
            Cases.Monopoly(), "offers.prices=[0, 100]", "agents.algorithm=q-learning", "seeds=2");
        experiment.Run("runs/monopoly", new RunOptions { Resume = true });

        var folder = RunFolder.Open("runs/monopoly");
        foreach (var run in folder.ReadRuns())
        {
            Console.WriteLine(run.Failure ?? $"seed {run.Seed}: a price of {run.Evaluation!.ValueOf("mean_price"):F0}");
        }

        Console.WriteLine($"the report is {Report.Write(folder, Console.Error.WriteLine)}");
    }
}
