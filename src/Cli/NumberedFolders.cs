using BidLab.Training.Folders;

namespace BidLab.Cli;

/// <summary>Chooses among <c>NAME</c>, <c>NAME-2</c>, <c>NAME-3</c> and so on, when the user names no folder.</summary>
internal static class NumberedFolders
{
    public static string Next(string stem) => All(stem).First(FolderSetup.IsFree);

    public static string Latest(string stem) => All(stem).TakeWhile(Path.Exists).LastOrDefault(stem);

    private static IEnumerable<string> All(string stem) =>
        Enumerable.Range(1, int.MaxValue).Select(number => number == 1 ? stem : $"{stem}-{number}");
}
