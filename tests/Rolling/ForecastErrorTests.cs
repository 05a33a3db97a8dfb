using BidLab.Markets;
using BidLab.Markets.Files;
using BidLab.Markets.Forecasts;
using MathNet.Numerics.Statistics;

namespace BidLab.Tests.Rolling;

public class ForecastErrorTests
{
    [Fact]
    public void Drawn_errors_have_the_given_mean_spread_and_hourly_correlation()
    {
        var errors = new double[200_000];

        Model("{deviation: 0.05, persistence: 0.6, bias: 0.01}", periodHours: 0.25).Draw(new Rng(1), errors);

        Assert.Equal(0.01, errors.Mean(), 0.002);
        Assert.Equal(0.05, errors.StandardDeviation(), 0.001);
        Assert.Equal(0.6, Correlation.Pearson(errors[4..], errors[..^4]), 0.02);
    }

    [Fact]
    public void The_credible_interval_holds_the_true_persistence_as_often_as_it_claims()
    {
        var (rng, errors) = (new Rng(2), new double[200]);

        var hits = Enumerable.Range(0, 1000).Count(_ =>
        {
            new ErrorProcess(0.02, 0.5, 0.1).Draw(rng, errors);
            var (low, high) = new ErrorPosterior(errors).PersistenceInterval(0.9);
            return low <= 0.5 && high >= 0.5;
        });

        Assert.InRange(hits, 870, 930);
    }

    [Fact]
    public void Draws_from_the_posterior_follow_its_closed_form()
    {
        var (rng, errors) = (new Rng(3), new double[40]);
        new ErrorProcess(0, 0.2, 0.1).Draw(rng, errors);
        var posterior = new ErrorPosterior(errors);

        var drawn = Enumerable.Range(0, 40_000).Select(_ => posterior.Draw(rng).Persistence).ToArray();

        var (low, high) = posterior.PersistenceInterval(0.9);
        Assert.Equal(low, drawn.Quantile(0.05), 0.006);
        Assert.Equal(high, drawn.Quantile(0.95), 0.006);
    }

    [Fact]
    public void The_fit_to_a_year_of_wind_agrees_with_the_regression_in_Pythons_statistics_module()
    {
        var file = SharedData.Reference("series/rts_gmlc_hourly_2020.csv");

        var fitted = Model($$"""
            forecast: {file: '{{file}}', column: wind_da_mw, year: 2020}
            actual: {file: '{{file}}', column: wind_rt_mw, year: 2020}
            relative_to: peak
            """).Process;

        Assert.Equal(0.90058983, fitted.Persistence, 1e-7);
        Assert.Equal(-0.01408145, fitted.Bias, 1e-7);
        Assert.Equal(0.18443708, fitted.Deviation, 1e-7);
    }

    [Theory]
    [InlineData("{persistence: 0.5}", "either given or fitted")]
    [InlineData("{deviation: 0.1, forecast: [1, 2], actual: [1, 2]}", "either given or fitted")]
    [InlineData("{forecast: [1, 2, 3, 4, 5, 6], actual: [1, 2]}", "6 forecasts and 2 actual")]
    [InlineData("{forecast: [1, 0, 3, 4, 5, 6], actual: [1, 2, 1, 2, 1, 2]}", "Set relative_to: peak")]
    [InlineData("{forecast: [1, 2, 3, 4, 5, 6], actual: [1, 2, 3, 4, 5, 6]}", "never change")]
    [InlineData("{forecast: [1, 1, 1, 1, 1, 1], actual: [2, 4, 8, 16, 32, 64]}", "drift")]
    public void A_model_that_cannot_be_made_is_refused_with_a_remedy(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Model(text)).Message);

    private static ErrorModel Model(string text, double periodHours = 1) =>
        Binder.Bind<ForecastErrorSettings>(Yaml.Parse(text, "test.yaml")).Resolve(periodHours, new Inputs());
}
