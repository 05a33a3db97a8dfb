using System.Reflection;
using System.Runtime.InteropServices;

namespace BidLab.Markets.Solvers.Native;

/// <summary>
/// The C interface of the HiGHS library that OR-Tools ships. OR-Tools' own wrapper for it returns row activities
/// in place of duals.
/// </summary>
internal static partial class HighsApi
{
    public const int Error = -1;
    public const int TriangularHessian = 1;
    public const int FeasibleSolution = 2;

    private const string Library = "highs";

    static HighsApi()
    {
        NativeLibrary.SetDllImportResolver(typeof(HighsApi).Assembly, Resolve);
    }

    public enum ModelStatus
    {
        Optimal = 7,
        Infeasible = 8,
        UnboundedOrInfeasible = 9,
        TimeLimit = 13,
        SolutionLimit = 16,
    }

    [LibraryImport(Library, EntryPoint = "Highs_create")]
    public static partial nint Create();

    [LibraryImport(Library, EntryPoint = "Highs_destroy")]
    public static partial void Destroy(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_run")]
    public static partial int Run(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_clearSolver")]
    public static partial int ClearSolver(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_getModelStatus")]
    public static partial ModelStatus GetModelStatus(nint highs);

    [LibraryImport(Library, EntryPoint = "Highs_setBoolOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, [MarshalAs(UnmanagedType.Bool)] bool value);

    [LibraryImport(Library, EntryPoint = "Highs_setIntOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, int value);

    [LibraryImport(Library, EntryPoint = "Highs_setDoubleOptionValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int SetOption(nint highs, string option, double value);

    [LibraryImport(Library, EntryPoint = "Highs_getDoubleInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string info, out double value);

    [LibraryImport(Library, EntryPoint = "Highs_getIntInfoValue", StringMarshalling = StringMarshalling.Utf8)]
    public static partial int GetInfo(nint highs, string info, out int value);

    [LibraryImport(Library, EntryPoint = "Highs_addVars")]
    public static partial int AddVariables(nint highs, int count, double[] lower, double[] upper);

    [LibraryImport(Library, EntryPoint = "Highs_addRows")]
    public static partial int AddRows(
        nint highs, int count, double[] lower, double[] upper, int entries, int[] starts, int[] columns,
        double[] values);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsCostByRange")]
    public static partial int SetCosts(nint highs, int first, int last, double[] costs);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsBoundsByRange")]
    public static partial int SetColumnBounds(nint highs, int first, int last, double[] lower, double[] upper);

    [LibraryImport(Library, EntryPoint = "Highs_changeRowsBoundsBySet")]
    public static partial int SetRowBounds(nint highs, int count, int[] rows, double[] lower, double[] upper);

    [LibraryImport(Library, EntryPoint = "Highs_changeColsIntegralityByRange")]
    public static partial int SetIntegrality(nint highs, int first, int last, int[] isInteger);

    [LibraryImport(Library, EntryPoint = "Highs_passHessian")]
    public static partial int SetHessian(
        nint highs, int size, int entries, int format, int[] starts, int[] rows, double[] values);

    [LibraryImport(Library, EntryPoint = "Highs_setSolution")]
    public static partial int SetSolution(nint highs, double[] values, nint activities, nint reducedCosts, nint duals);

    [LibraryImport(Library, EntryPoint = "Highs_getSolution")]
    public static partial int GetSolution(
        nint highs, [Out] double[] values, nint reducedCosts, nint activities, [Out] double[]? duals);

    private static nint Resolve(string name, Assembly assembly, DllImportSearchPath? searchPath)
    {
        var file = OperatingSystem.IsWindows() ? "highs.dll"
            : OperatingSystem.IsMacOS() ? "libhighs.1.dylib"
            : "libhighs.so.1";
        return name == Library ? NativeLibrary.Load(file, assembly, searchPath) : 0;
    }
}
