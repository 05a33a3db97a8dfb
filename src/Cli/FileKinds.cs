using BidLab.Interop.Metered;
using BidLab.Markets;
using BidLab.Markets.Cases;
using BidLab.Markets.Cases.Reading;
using BidLab.Markets.Files;
using BidLab.Training.Experiments;
using BidLab.Training.Folders;

namespace BidLab.Cli;

internal enum FileKind
{
    Experiment,
    Case,
    Settlement,
    RunFolder,
}

/// <summary>Tells what a user has named, so that a file given to the wrong command is sent to the right one.</summary>
internal static class FileKinds
{
    /// <summary>
    /// A file is whichever kind has most of its keys, so that a mistyped key is reported in the right terms.
    /// Where nothing tells, it is of the expected kind.
    /// </summary>
    public static FileKind Of(string source, FileKind expected)
    {
        var signs = Signs(source);
        return Enum.GetValues<FileKind>().Prepend(expected).MaxBy(signs.GetValueOrDefault);
    }

    /// <summary>Reads a source. If that fails and it is of another kind, one line replaces its many problems.</summary>
    public static T Read<T>(string source, FileKind expected, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException)
        {
            if (Of(source, expected) is var kind && kind != expected)
            {
                throw new InputException(
                    new Place(source), $"this is {Name(kind)}, not {Name(expected)}. {Advice(kind, source)}");
            }

            throw;
        }
    }

    public static RunFolder OpenRunFolder(string source) =>
        Read(source, FileKind.RunFolder, () => RunFolder.Open(source));

    private static string Name(FileKind kind) => kind switch
    {
        FileKind.Experiment => "an experiment",
        FileKind.Case => "a case",
        FileKind.Settlement => "a settle file",
        _ => "a run folder",
    };

    private static string Advice(FileKind kind, string source) => kind switch
    {
        FileKind.Experiment => $"To run it: bidlab run {Words.Quote(source)}",
        FileKind.Case =>
            $"An experiment names it under 'case'. To clear it at true costs: bidlab clear {Words.Quote(source)}",
        FileKind.Settlement => $"To settle it: bidlab settle {Words.Quote(source)}",
        _ => $"Its experiment is the {RunFolder.ExperimentName} in it. "
            + $"To see its results: bidlab report {Words.Quote(source)}",
    };

    private static Dictionary<FileKind, int> Signs(string source)
    {
        if (!File.Exists(source))
        {
            return new()
            {
                [FileKind.Experiment] = BuiltInExperiments.Find(source) is null ? 0 : 1,
                [FileKind.Case] = BuiltInCases.Names.Contains(source) ? 1 : 0,
                [FileKind.RunFolder] = RunFolder.IsAt(source) ? 1 : 0,
            };
        }

        if (Path.GetExtension(source).Equals(".m", StringComparison.OrdinalIgnoreCase))
        {
            return new() { [FileKind.Case] = 1 };
        }

        // A file that is no YAML shows no sign, and its reader says what is wrong with it.
        var keys = new Problems().Try(() => Yaml.Read(new FilePath(source, default), new Inputs())) as MapNode;
        int KeysOf(Type settings) => SettingKey.Of(settings).Count(key => keys?[key.Name] is not null);
        return new()
        {
            [FileKind.Experiment] = KeysOf(typeof(ExperimentFile)),
            [FileKind.Case] = KeysOf(typeof(CaseFile)),
            [FileKind.Settlement] = KeysOf(typeof(SettleFile)),
        };
    }
}
