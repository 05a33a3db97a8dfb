using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets.Cases;

namespace BidLab.Environments.Stages;

/// <summary>A market whose episode is one day of the case, so that some days can be held out from training.</summary>
internal abstract record DailyMarket : Market
{
    public const double UsualHeldOutShare = 0.2;
    public const int UsualEvaluationDays = 6;

    [Description("In a case of several days, the share that is held out from training and used to evaluate.")]
    [Range(0.0, 0.9)]
    public double HeldOutShare { get; init; } = UsualHeldOutShare;

    [Description("The most days on which a case of several days is evaluated.")]
    [Range(1, 10_000)]
    public int EvaluationDays { get; init; } = UsualEvaluationDays;

    internal Calendar CalendarOf(Case system) => new(system, HeldOutShare, EvaluationDays);
}
