using System.ComponentModel.DataAnnotations;
using BidLab.Markets;
using BidLab.Markets.Files;

namespace BidLab.Tests.Files;

public class BinderTests
{
    private static readonly Catalog<Settings> Shapes =
        new Catalog<Settings>("type").With<Circle>("circle", "").With<Ribbon>("ribbon", "");

    [Theory]
    [InlineData("{type: ribbon, tape: 2, is_cut: yes}")]
    [InlineData("{\n\t\"$schema\": \"shape.json\",\n\t\"type\": \"ribbon\", \"tape\": 2.0, \"is_cut\": true\n}")]
    [InlineData("{<<: [{tape: 2}, {tape: 3, is_cut: false}], type: ribbon, is_cut: True}")]
    public void A_choice_is_read_from_YAML_or_JSON(string text)
    {
        var ribbon = Assert.IsType<Ribbon>(Bind(text));

        Assert.Equal((2, true), (ribbon.Tape, ribbon.IsCut));
    }

    [Theory]
    [InlineData("{tpye: ribbon, tape: 2}", "1:2: unknown key 'shape.tpye'. Did you mean 'type'?")]
    [InlineData("{kind: ribbon, tape: 2}", "1:2: unknown key 'shape.kind'. Did you mean 'type'?")]
    [InlineData("{type: ribon}", "unknown shape.type 'ribon'. Did you mean 'ribbon'?")]
    [InlineData("{type: circle, tape: 2}", "unknown key 'shape.tape'. Choose from: radius.")]
    [InlineData("{radius: 0}", "'shape.radius' must be above 0, but is '0'.")]
    [InlineData("{radius: }", "'shape.radius' must be one value, but is blank.")]
    [InlineData("{type: ribbon, tape: 1.5}", "must be a whole number")]
    [InlineData("{radius: 1, radius: 2}", "the key 'radius' is already given")]
    public void A_slip_is_named(string text, string message)
    {
        Assert.Contains(message, Assert.Throws<InputException>(() => Bind(text)).Message);
    }

    [Fact]
    public void A_key_that_was_written_for_another_choice_is_dropped_even_if_it_resembles_the_tag()
    {
        var inherited = new MapEntry("tape", default, new ScalarNode(default, "2"), IsInherited: true);

        Assert.IsType<Circle>(Shapes.Bind(new MapNode(default, [inherited]), "shape"));
    }

    private static Settings Bind(string text) => Shapes.Bind(Yaml.Parse(text, "a.yaml"), "shape");

    private sealed record Circle : Settings
    {
        [Range(0.0, 10, MinimumIsExclusive = true)]
        public double Radius { get; init; } = 1;
    }

    private sealed record Ribbon : Settings
    {
        public int Tape { get; init; }

        public bool IsCut { get; init; }
    }
}
