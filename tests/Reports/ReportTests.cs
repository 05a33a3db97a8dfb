using System.Text.RegularExpressions;
using System.Xml.Linq;
using BidLab.Environments.Results;
using BidLab.Reports;
using BidLab.Reports.Content;
using BidLab.Reports.Drawing;
using BidLab.Reports.Sections;
using BidLab.Training.Results;
using SkiaSharp;

namespace BidLab.Tests.Reports;

public sealed class ReportTests : IDisposable
{
    private readonly TempFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_plot_has_a_picture_a_drawing_and_its_data_and_the_page_offers_them()
    {
        var page = Write(new MadeUpStudy().Build());

        string[] plots =
        [
            "outcomes", "convergence-gap", "convergence-offers", "convergence-reward", "prices-by-hour-and-bus",
            "offers",
        ];
        foreach (var name in plots)
        {
            using var picture = SKBitmap.Decode(_folder.PathOf($"plots/{name}.png"));
            Assert.True(picture.Pixels.Distinct().Count() > 100, name);
            Assert.NotEmpty(Texts(name));
            foreach (var format in new[] { "png", "svg", "csv" })
            {
                Assert.Contains(
                    Convert.ToBase64String(File.ReadAllBytes(_folder.PathOf($"plots/{name}.{format}"))), page);
            }
        }

        // Seeds 0 to 2 give 30, 31 and 32: a mean of 31, and 4.303 / sqrt(3) to either side.
        Assert.Contains(
            @"nodal & 31.00 $\pm$ 2.48 &", File.ReadAllText(_folder.PathOf("report-tables/comparison.tex")));
        Assert.Contains("nodal,31,28.51586", File.ReadAllText(_folder.PathOf("report-tables/comparison.csv")));
        Assert.DoesNotMatch(@"(src|href)=""(?!data:|#)", page);
        var ids = Regex.Matches(page, @" id=""([^""]+)""").Select(match => match.Value).ToList();
        Assert.Equal(ids.Count, ids.Distinct().Count());
        Assert.Equal(page, Write(new MadeUpStudy().Build()));
    }

    [Fact]
    public void Every_kind_of_chart_is_drawn_with_its_labels()
    {
        Report.Write(new StudyResults("Kinds", []), _folder.Root, [new ChartKindsSection()]);

        HashSet<string> labels = ["Power (MW)", "Hour", "华南", "0.01%", "limit"];
        Assert.Superset(labels, Texts("kinds").ToHashSet());
        Assert.Contains("Row 4", Texts("heat"));
    }

    [Fact]
    public void Names_stay_text_in_the_page_the_drawings_the_tables_and_the_paths()
    {
        string[] names = ["<script>alert(1)</script>", "=SUM(A1)", "../x", "华能 \u0001& \\input{a}"];
        var study = new MadeUpStudy { Variants = names, Players = names }.Build();
        var swept = study.Variants.Select(variant => variant with { Swept = [new("../../key", variant.Name)] });

        var page = Write(study with { Title = names[0], Description = names[0], Variants = [.. swept] }, "inner");

        Assert.DoesNotContain("<script", page);
        Assert.Equal([_folder.PathOf("inner")], Directory.GetFileSystemEntries(_folder.Root));
        Assert.True(File.Exists(_folder.PathOf("inner/plots/sweep-key.png")));
        Assert.Superset(names[..3].ToHashSet(), Texts("convergence-gap", "inner").ToHashSet());
        foreach (var file in Directory.GetFiles(_folder.Root, "*.csv", SearchOption.AllDirectories))
        {
            Assert.DoesNotMatch(@"(?m)(^|,)""?=SUM", File.ReadAllText(file));
        }

        var latex = File.ReadAllText(_folder.PathOf("inner/report-tables/comparison.tex"));
        Assert.Contains(@"\& \textbackslash{}input\{a\}", latex);
    }

    [Fact]
    public void A_name_that_no_font_covers_gets_a_notice()
    {
        var unassigned = "G" + char.ConvertFromUtf32(0xDFFF0);

        var notices = Report.Write(new MadeUpStudy { Players = [unassigned] }.Build(), _folder.Root);

        Assert.Contains(unassigned, Assert.Single(notices));
    }

    [Fact]
    public void Each_script_is_drawn_in_a_font_that_has_it()
    {
        var installed = SKFontManager.Default.FontFamilies.ToList();
        Assert.SkipUnless(installed.Contains("Noto Sans CJK SC"), "No Chinese font is installed.");

        var runs = new Typefaces(installed).Runs("Unit 华能", bold: false);

        Assert.Equal(["Unit ", "华能"], runs.Select(run => run.Text));
        Assert.All(runs, run => Assert.DoesNotContain((ushort)0, run.Face.GetGlyphs(run.Text)));
    }

    [Theory]
    [InlineData(1, 1, 1, 1, 1, 0)]
    [InlineData(40, 2, 2, 2, 1, 2)]
    [InlineData(1, 150, 1, 2000, 3, 2)]
    public void A_study_of_any_size_gives_plots_of_a_readable_size(
        int variants, int players, int seeds, int buses, int hours, int points)
    {
        var study = new MadeUpStudy
        {
            Variants = MadeUpStudy.Names("design ", variants),
            Players = MadeUpStudy.Names("G", players),
            Seeds = seeds,
            Buses = buses,
            Hours = hours,
            CurvePoints = points,
        };

        var page = Write(study.Build());

        Assert.Equal(points > 0, File.Exists(_folder.PathOf("plots/convergence-gap.png")));
        Assert.DoesNotMatch("NaN|Infinity|∞", Regex.Replace(page, "base64,[^\"]*", ""));
        foreach (var file in Directory.GetFiles(_folder.PathOf("plots"), "*.svg"))
        {
            Assert.InRange((double)XElement.Load(file).Attribute("height"), 100, 1700);
        }
    }

    [Fact]
    public void A_study_in_which_every_run_failed_or_nobody_profits_still_has_a_report()
    {
        var idle = new Evaluation([new PlayerResult("G1", 0, 0, [])], []);
        VariantResults[] variants =
        [
            new("broken", "spot", [new(0, null, "it diverged.", [])]),
            new("idle", "spot", [new(0, idle, null, [new(0, null, idle.Players), new(9, null, idle.Players)])]),
        ];

        Assert.Contains("broken seed 0): it diverged.", Write(new StudyResults("Nothing", variants)));
        Assert.Contains(">failed</td>", Write(new StudyResults("Nothing", variants[..1])));
    }

    [Fact]
    public void A_table_without_a_column_costs_only_its_section()
    {
        var notices = Report.Write(new MadeUpStudy().Build(), _folder.Root, [new Demanding(), new AnswerSection()]);

        Assert.Contains("no column 'absent'", Assert.Single(notices));
        Assert.Contains("Outcome by variant", File.ReadAllText(_folder.PathOf(Report.FileName)));
    }

    private string Write(StudyResults study, string subfolder = "")
    {
        Report.Write(study, _folder.PathOf(subfolder));
        return File.ReadAllText(Path.Combine(_folder.Root, subfolder, Report.FileName));
    }

    private IEnumerable<string> Texts(string plot, string subfolder = "") =>
        XElement.Load(Path.Combine(_folder.Root, subfolder, "plots", $"{plot}.svg")).Descendants()
            .Where(element => element.Name.LocalName == "text").Select(element => element.Value);

    private sealed class Demanding : IReportSection
    {
        public string Title => "Demanding";

        public IEnumerable<Block> Build(StudyResults study) =>
            [new Paragraph($"{study.Variants[0].Table("prices").Value("absent")}")];
    }
}
