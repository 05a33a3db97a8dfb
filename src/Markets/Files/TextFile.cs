using System.Text;

namespace BidLab.Markets.Files;

/// <summary>The one decoder of text files.</summary>
internal static class TextFile
{
    public static string Read(FilePath file, Inputs inputs) =>
        Encoding.UTF8.GetString(inputs.ReadBytes(file)).TrimStart('\uFEFF').ReplaceLineEndings("\n");
}
