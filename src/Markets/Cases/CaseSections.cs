using BidLab.Markets.Files;

namespace BidLab.Markets.Cases;

/// <summary>The keys of a case file that only one market reads.</summary>
internal partial record CaseSections : Settings;
