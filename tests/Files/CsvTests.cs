using BidLab.Markets.Files.Tables;

namespace BidLab.Tests.Files;

public class CsvTests
{
    // RFC 4180 quotes a field that holds a line break, a comma or a quote.
    [Fact]
    public void A_name_stays_in_its_cell() => Assert.Equal(
        "\"a\nb\",\"c,d\",\"e\"\"f\",'=1,0.5\r\n", Csv.Text([["a\nb", "c,d", "e\"f", "=1", 0.5]]));
}
