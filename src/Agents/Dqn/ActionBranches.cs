using BidLab.Agents.Neural;
using BidLab.Environments;
using static TorchSharp.torch;

namespace BidLab.Agents.Dqn;

/// <summary>
/// A grid for each dimension of each agent's action. A network values the levels of each dimension apart, so its
/// outputs grow with the sum of the levels rather than their product.
/// </summary>
internal sealed class ActionBranches
{
    private readonly ActionGrid[][] _grids;

    public ActionBranches(DqnAlgorithm settings, TeamSetup setup)
    {
        _grids = [.. NeuralTeam.AgentsOf(setup).Select(agent => Dimensions(agent.Actions)
            .Select(dimension => ActionGrid.For(agent with { Actions = dimension }, settings.Levels, settings.Place))
            .ToArray())];
        Count = Math.Max(1, _grids.Max(grids => grids.Length));
        Levels = _grids.SelectMany(grids => grids).Select(grid => grid.Count).DefaultIfEmpty(1).Max();
    }

    /// <summary>The most branches that an agent has.</summary>
    public int Count { get; }

    /// <summary>The most levels that a branch has.</summary>
    public int Levels { get; }

    public ActionGrid[] Of(int agent) => _grids[agent];

    /// <summary>
    /// A kept tensor [agent, 1, branch, level]. The function is given the branch's size, 0 if it is padding.
    /// </summary>
    public Tensor PerLevel(Workspace workspace, Func<int, int, float> valueOfSizeAndLevel)
    {
        var values =
            from grids in _grids
            from branch in Enumerable.Range(0, Count)
            from level in Enumerable.Range(0, Levels)
            select valueOfSizeAndLevel(branch < grids.Length ? grids[branch].Count : 0, level);
        return workspace.Keep(workspace.Upload([.. values], _grids.Length, 1, Count, Levels));
    }

    /// <summary>A kept tensor [agent, 1, branch] whose weights average over an agent's real branches.</summary>
    public Tensor Shares(Workspace workspace)
    {
        var values =
            from grids in _grids
            from branch in Enumerable.Range(0, Count)
            select branch < grids.Length ? 1f / grids.Length : 0;
        return workspace.Keep(workspace.Upload([.. values], _grids.Length, 1, Count));
    }

    private static IEnumerable<Space> Dimensions(Space space) => space is DiscreteSpace
        ? [space]
        : space.Low.Zip(space.High, (low, high) => new BoxSpace(1, low, high));
}
