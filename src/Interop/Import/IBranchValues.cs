namespace BidLab.Interop.Import;

/// <summary>The values of a line or transformer that may depend on more than its own row.</summary>
internal interface IBranchValues
{
    bool Exists(UnitRow unit);

    double Size(UnitRow unit, string column);

    double Mean(UnitRow unit, string attribute, double usual);
}
