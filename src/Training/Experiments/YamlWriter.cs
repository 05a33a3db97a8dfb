using BidLab.Markets.Files;
using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace BidLab.Training.Experiments;

/// <summary>Writes nodes as YAML.</summary>
internal static class YamlWriter
{
    public static string Text(Node node)
    {
        using var text = new StringWriter();
        var emitter = new Emitter(text, new EmitterSettings().WithBestWidth(110).WithNewLine("\n"));
        emitter.Emit(new StreamStart());
        emitter.Emit(new DocumentStart());
        Emit(emitter, node);
        emitter.Emit(new DocumentEnd(isImplicit: true));
        emitter.Emit(new StreamEnd());
        return text.ToString();
    }

    /// <summary>A value as it reads in a name or a message.</summary>
    public static string OneLine(Node node) => node switch
    {
        ScalarNode scalar => scalar.Text,
        ListNode list => $"[{string.Join(", ", list.Items.Select(OneLine))}]",
        _ => $"{{{string.Join(", ", ((MapNode)node).Entries.Select(e => $"{e.Key}: {OneLine(e.Value)}"))}}}",
    };

    private static void Emit(Emitter emitter, Node node)
    {
        switch (node)
        {
            case ScalarNode scalar:
                var style = scalar.IsQuoted ? ScalarStyle.DoubleQuoted : ScalarStyle.Any;
                emitter.Emit(new Scalar(default, default, scalar.IsNull ? "null" : scalar.Text, style, true, true));
                break;

            case ListNode list:
                var isFlat = list.Items.All(item => item is ScalarNode);
                var layout = isFlat ? SequenceStyle.Flow : SequenceStyle.Block;
                emitter.Emit(new SequenceStart(default, default, isImplicit: true, layout));
                foreach (var item in list.Items)
                {
                    Emit(emitter, item);
                }

                emitter.Emit(new SequenceEnd());
                break;

            case MapNode map:
                emitter.Emit(new MappingStart());
                foreach (var entry in map.Entries)
                {
                    emitter.Emit(new Scalar(entry.Key));
                    Emit(emitter, entry.Value);
                }

                emitter.Emit(new MappingEnd());
                break;
        }
    }
}
