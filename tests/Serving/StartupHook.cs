/// <summary>
/// Plays a library that prints, inside a process of the command. The runtime looks for this name, in no namespace.
/// </summary>
internal static class StartupHook
{
    public static void Initialize() => AppDomain.CurrentDomain.ProcessExit += (_, _) =>
    {
        Console.WriteLine("to the console");
        using var descriptor = Console.OpenStandardOutput();
        descriptor.Write("to the descriptor\n"u8);
    };
}
