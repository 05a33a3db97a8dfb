using System.ComponentModel;
using System.ComponentModel.DataAnnotations;
using BidLab.Markets;

namespace BidLab.Agents.Tabular;

/// <summary>An algorithm that keeps a number for each state and each point of an <see cref="ActionGrid"/>.</summary>
internal abstract record TabularAlgorithm : Algorithm
{
    /// <summary>The most pairs of a state and an action, over all of a team's players.</summary>
    public const long MaxCells = 20_000_000;

    [Description("Grid points in each dimension of an action. By default the market's own, else 61 for one dimension.")]
    [Range(2, ActionGrid.MaxActions)]
    public int? Levels { get; init; }

    /// <summary>The grid of each seat. Refuses, before anything large is allocated, tables that are too big.</summary>
    public ActionGrid[] Grids(TeamSetup setup)
    {
        ActionGrid[] grids = [.. setup.Seats.Select(seat => ActionGrid.For(setup.Players[seat], Levels, Place))];
        CheckSize(setup.Seats.Zip(grids, (seat, grid) => (double)setup.Players[seat].States * grid.Count).Sum());
        return grids;
    }

    public void CheckSize(double cells)
    {
        if (cells > MaxCells)
        {
            throw new InputException(
                Place,
                $"the players' tables would hold {cells:G3} pairs of a state and an action, which is over the limit "
                + $"of {MaxCells:N0}. Lower agents.levels, give the players fewer states, or use dqn or maddpg.");
        }
    }
}
