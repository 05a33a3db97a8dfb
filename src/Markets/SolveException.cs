namespace BidLab.Markets;

/// <summary>Valid input that has no solution, or whose solution could not be verified.</summary>
public sealed class SolveException(string message) : Exception(message);
