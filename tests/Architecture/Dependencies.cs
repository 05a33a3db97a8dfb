using System.Text.RegularExpressions;
using Mono.Cecil;

namespace BidLab.Tests.Architecture;

/// <summary>One source file uses a type of another. Paths start below <c>src</c>.</summary>
internal sealed record Use(string From, string To);

/// <summary>Which source files use which, read from the compiled code, so that a use needs no <c>using</c>.</summary>
internal static partial class Dependencies
{
    public static string Source { get; } = Path.Combine(SharedData.Repository, "src");

    public static IReadOnlyList<Use> Uses { get; } = ReadUses();

    /// <summary>For each part on a cycle, the fewest uses that lead from it back to it.</summary>
    public static IEnumerable<Use[]> Cycles(IEnumerable<Use> uses, Func<string, string> partOf)
    {
        var leaving = uses.Where(use => partOf(use.From) != partOf(use.To)).ToLookup(use => partOf(use.From));
        foreach (var start in leaving)
        {
            var seen = new HashSet<string>();
            var paths = new Queue<Use[]>(start.Select(use => new[] { use }));
            while (paths.TryDequeue(out var path))
            {
                var end = partOf(path[^1].To);
                if (end == start.Key)
                {
                    yield return path;
                    break;
                }

                foreach (var next in seen.Add(end) ? leaving[end] : [])
                {
                    paths.Enqueue([.. path, next]);
                }
            }
        }
    }

    private static List<Use> ReadUses()
    {
        var homes = Homes();
        var uses = new HashSet<Use>();
        foreach (var library in Directory.GetFiles(AppContext.BaseDirectory, "*.dll").Where(IsOurs))
        {
            using var module = ModuleDefinition.ReadModule(library);
            foreach (var type in module.Types.Where(type => type.Namespace.Split('.')[0] == "BidLab"))
            {
                var from = homes[NameOf(type)];
                var used = Mentioned(type).SelectMany(Unwrapped).Select(NameOf).Where(homes.ContainsKey);
                uses.UnionWith(used.Select(name => new Use(from, homes[name])));
            }
        }

        return [.. uses];

        static bool IsOurs(string path) => Path.GetFileNameWithoutExtension(path).Split('.')
            is ["bidlab"] or ["BidLab", not ("Tests" or "Samples" or "Extension"), ..];
    }

    // The file that declares each top-level type.
    private static Dictionary<string, string> Homes()
    {
        var homes = new Dictionary<string, string>();
        foreach (var path in Directory.GetFiles(Source, "*.cs", SearchOption.AllDirectories))
        {
            var (file, text) = (Path.GetRelativePath(Source, path).Replace('\\', '/'), File.ReadAllText(path));
            foreach (Match type in Declaration().Matches(text))
            {
                homes[$"{Namespace().Match(text).Groups[1]}.{type.Groups["name"]}"] = file;
            }
        }

        return homes;
    }

    private static string NameOf(TypeReference type) =>
        type.IsNested ? NameOf(type.DeclaringType) : $"{type.Namespace}.{type.Name.Split('`')[0]}";

    private static IEnumerable<TypeReference> Mentioned(TypeDefinition type) =>
    [
        type.BaseType,
        .. type.Interfaces.Select(contract => contract.InterfaceType),
        .. type.Fields.Select(field => field.FieldType),
        .. type.Properties.SelectMany(key => key.CustomAttributes).Select(mark => mark.AttributeType),
        .. type.Methods.SelectMany(method => method.Parameters).Select(parameter => parameter.ParameterType),
        .. type.Methods.Select(method => method.ReturnType),
        .. type.Methods.Where(method => method.HasBody)
            .SelectMany(method => method.Body.Instructions)
            .SelectMany(instruction => Mentioned(instruction.Operand)),
        .. type.NestedTypes.SelectMany(Mentioned),
    ];

    private static IEnumerable<TypeReference> Mentioned(object operand) => operand switch
    {
        TypeReference type => [type],
        GenericInstanceMethod method => [method.DeclaringType, .. method.GenericArguments],
        MemberReference member => [member.DeclaringType],
        _ => [],
    };

    private static IEnumerable<TypeReference> Unwrapped(TypeReference type) => type switch
    {
        null or GenericParameter or FunctionPointerType => [],
        GenericInstanceType generic => [generic.ElementType, .. generic.GenericArguments.SelectMany(Unwrapped)],
        TypeSpecification wrapper => Unwrapped(wrapper.ElementType),
        _ => [type],
    };

    [GeneratedRegex(@"^namespace ([\w.]+);", RegexOptions.Multiline)]
    private static partial Regex Namespace();

    [GeneratedRegex(
        @"^(public|internal) ([a-z]+ )*?(class|interface|enum|struct|record( struct)?|delegate \S+) (?<name>[A-Z]\w*)",
        RegexOptions.Multiline)]
    private static partial Regex Declaration();
}
