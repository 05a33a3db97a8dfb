namespace BidLab.Interop.Serving;

/// <summary>A request that cannot be met. The client is told why, and the server goes on.</summary>
internal sealed class ProtocolException(string message) : Exception(message);
