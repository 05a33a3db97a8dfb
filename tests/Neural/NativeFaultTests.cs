using BidLab.Markets;

namespace BidLab.Tests.Neural;

/// <summary>.ci/old-system loads the libraries themselves against an older libstdc++.</summary>
public sealed class NativeFaultTests
{
    [Theory]
    [InlineData("/lib64/libstdc++.so.6", "GLIBCXX_3.4.26", "LD_LIBRARY_PATH")]
    [InlineData("/lib64/libstdc++.so.6", "CXXABI_1.3.13", "LD_LIBRARY_PATH")]
    [InlineData("/lib64/libm.so.6", "GLIBC_2.29", "container")]
    public void A_missing_version_is_named_with_its_remedy(string provider, string version, string remedy)
    {
        var refusal = new DllNotFoundException(
            "Unable to load shared library 'c10' or one of its dependencies.\n"
            + "/opt/my lab/c10.so: cannot open shared object file: No such file or directory\n"
            + $"{provider}: version `{version}' not found (required by /opt/my lab/libc10.so)\n");

        var explanation = NativeFault.Explain(new TypeInitializationException("Torch", refusal));

        Assert.StartsWith($"libc10.so needs {version}, which {provider} lacks.", explanation);
        Assert.Contains(remedy, explanation);
    }

    [Fact]
    public void Any_other_failure_to_load_keeps_the_words_of_the_system()
    {
        var refusal = Record.Exception(() => System.Runtime.InteropServices.NativeLibrary.Load("libabsent.so.3"));

        Assert.Contains("libabsent.so.3", NativeFault.Explain(refusal));
        Assert.Null(NativeFault.Explain(new IOException("The disk is full.")));
    }
}
