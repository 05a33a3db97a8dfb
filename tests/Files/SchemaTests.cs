using System.Text.Json.Nodes;
using BidLab.Cli;
using BidLab.Interop.Schemas;
using BidLab.Markets.Cases;
using BidLab.Markets.Files;
using BidLab.Training;
using BidLab.Training.Experiments;
using Json.Schema;

namespace BidLab.Tests.Files;

public class SchemaTests
{
    private static readonly JsonSchema CaseSchema = JsonSchema.FromText(JsonSchemas.Case());
    private static readonly JsonSchema ExperimentSchema = JsonSchema.FromText(JsonSchemas.Experiment(new Lab()));

    [Fact]
    public void Every_built_in_case_and_experiment_fits_its_schema()
    {
        Assert.All(BuiltInCases.Names, name => Assert.True(Fits(CaseSchema, BuiltInCases.Text(name))));
        Assert.All(
            BuiltInExperiments.Names, name => Assert.True(Fits(ExperimentSchema, BuiltInExperiments.Text(name))));
    }

    [Theory]
    [InlineData("case: {base: a.m, load_scale: {file: a.csv, first_day: 3, normalise: peak}}", true)]
    [InlineData("case: {base: a.m, load_scale: {file: a.csv, normalise: top}}", false)]
    [InlineData("case: {generators: [{bus: 1, max_mw: 5}]}", true)]
    [InlineData("case: {generators: [{bus: 1, max_mv: 5}]}", false)]
    [InlineData("case: {buses: [{voltage_pu: 1}]}", false)]
    [InlineData("agents: {algorithm: maddpg, players: {G1: truthful, G2: {discount: 0.5}}}", true)]
    [InlineData("agents: {algorithm: truthful, batch_size: 4}", false)]
    [InlineData("agents: {discount: 2}", false)]
    [InlineData("variants: {a: {}, b: {agents: wolf-phc, settlement: null}}", true)]
    [InlineData("variants: {a: {seeds: 0}}", false)]
    [InlineData("market: stock", false)]
    public void The_schema_tells_sound_keys_from_slips(string yaml, bool isSound)
    {
        Assert.Equal(isSound, Fits(ExperimentSchema, yaml));
    }

    [Fact]
    public void Every_key_has_a_description()
    {
        Assert.DoesNotContain(
            KeyReference.Markdown(new Lab()).Split('\n'), row => row.EndsWith("|  |", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("schemas/case.schema.json", "case")]
    [InlineData("schemas/experiment.schema.json", "experiment")]
    [InlineData("docs/keys.md", "keys")]
    public void The_published_file_is_what_the_code_gives(string file, string kind)
    {
        var path = Path.Combine(SharedData.Repository, file);
        using var printed = new StringWriter();
        CommandLine.Run(["schema", kind], new Terminal(printed, TextWriter.Null));
        if (Environment.GetEnvironmentVariable("BIDLAB_REWRITE") == "1")
        {
            File.WriteAllText(path, printed.ToString());
        }

        Assert.True(
            File.ReadAllText(path).ReplaceLineEndings("\n") == printed.ToString(),
            $"{file} is out of date. Run this test with BIDLAB_REWRITE=1, or: bidlab schema {kind} > {file}");
    }

    [Fact]
    public void The_schemas_are_themselves_valid()
    {
        Assert.True(MetaSchemas.Draft7.Evaluate(JsonNode.Parse(JsonSchemas.Case())).IsValid);
        Assert.True(MetaSchemas.Draft7.Evaluate(JsonNode.Parse(JsonSchemas.Experiment(new Lab()))).IsValid);
    }

    private static bool Fits(JsonSchema schema, string yaml) =>
        schema.Evaluate(SchemaBuilder.ToJson(Yaml.Parse(yaml, "a.yaml"))).IsValid;
}
