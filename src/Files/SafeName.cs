using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;

namespace BidLab.Markets.Files;

/// <summary>Turns a user's name into a file name that is valid, harmless and its own on every file system.</summary>
internal static partial class SafeName
{
    private const int MostKept = 40;

    /// <summary>A plain lower-case name is kept. Any other is reduced to its letters and digits, plus a hash.</summary>
    public static string Of(string name)
    {
        if (Plain().IsMatch(name) && !ReservedOnWindows().IsMatch(name))
        {
            return name;
        }

        var words = Unsafe().Replace(name.ToLowerInvariant(), "-").Trim('-');
        var hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)), 0, 6);
        return $"{words[..Math.Min(words.Length, MostKept)]}_{hash}";
    }

    [GeneratedRegex(@"\A[a-z0-9][a-z0-9-]{0,59}\z")]
    private static partial Regex Plain();

    [GeneratedRegex(@"\A(con|prn|aux|nul|com\d|lpt\d)\z")]
    private static partial Regex ReservedOnWindows();

    [GeneratedRegex(@"[^\p{L}\p{Nd}]+")]
    private static partial Regex Unsafe();
}
