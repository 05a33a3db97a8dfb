namespace BidLab.Tests;

/// <summary>Finds the repository, and the reference data that is kept beside it under its owners' terms.</summary>
internal static class SharedData
{
    public static string Repository { get; } = FindRepository();

    /// <summary>A path under <c>../shared/reference</c>. The test is skipped where that is absent.</summary>
    public static string Reference(string relativePath)
    {
        var folder = Path.GetFullPath(Path.Combine(Repository, "..", "shared", "reference"));
        Assert.SkipUnless(Directory.Exists(folder), "The reference data in ../shared is absent.");
        return Path.Combine(folder, relativePath);
    }

    private static string FindRepository()
    {
        var folder = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "Lab.sln")))
        {
            folder = folder.Parent;
        }

        return folder.FullName;
    }
}
