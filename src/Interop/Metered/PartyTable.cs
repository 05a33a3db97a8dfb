using BidLab.Markets;
using BidLab.Markets.Contracts;
using BidLab.Markets.Files;
using BidLab.Markets.Files.Tables;

namespace BidLab.Interop.Metered;

/// <summary>A party as its row describes it.</summary>
internal sealed record PartyRow(string Name, Role Role, string Node, bool IsDispatched, Place Place);

internal static class PartyTable
{
    private enum Answer
    {
        No,
        Yes,
        False,
        True,
    }

    /// <summary>The parties in order of name, so that the order of the rows changes nothing.</summary>
    public static PartyRow[] Read(Sheets sheets) =>
        sheets.Read(sheets.File.Parties, ["party", "role"], hasIntervals: false, Read);

    private static PartyRow[] Read(Sheet sheet)
    {
        if (sheet.Table.RowCount == 0)
        {
            throw new InputException(sheet.Table.Place, "the table has no rows below its header. Add a row per party.");
        }

        var problems = new Problems();
        var names = problems.Try(() => Sheet.UniqueNames(sheet.Column("party")));
        var roles = problems.Try(() => Sheet.Words<Role>(sheet.Column("role")));
        var nodes = problems.Try(() => sheet.Find("node") is { } node ? Sheet.Names(node, allowBlank: true) : null);
        var dispatched = problems.Try(() => Answers(sheet.Find("dispatched")));
        problems.ThrowIfAny();
        return
        [
            .. names!
                .Select((name, row) => new PartyRow(
                    name,
                    roles![row],
                    nodes?[row] ?? "",
                    dispatched?[row] is Answer.Yes or Answer.True,
                    sheet.Table.PlaceOf(row)))
                .OrderBy(party => party.Name, StringComparer.Ordinal),
        ];
    }

    private static Answer[]? Answers(TableColumn? column) =>
        column is null ? null : Sheet.Words<Answer>(column, Answer.No);
}
