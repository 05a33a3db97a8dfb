using BidLab.Environments.Results;
using BidLab.Environments.Stages;
using BidLab.Markets.Cases;

namespace BidLab.Environments.Spot;

/// <summary>Adds up the metrics of cleared periods of the spot market.</summary>
internal sealed class SpotMeter(SpotAccounts accounts, Detail detail)
{
    private static readonly Metric Served = new("served_mwh", "Energy served", "MWh");

    private readonly Case _case = accounts.Case;
    private readonly MarketPower _power = new(accounts.Case);
    private readonly SpotTables? _tables = detail == Detail.Full ? new SpotTables(accounts) : null;
    private double _servedMwh;
    private double _shedMwh;
    private double _nodalPayment;
    private double _payment;
    private double _revenue;
    private double _cost;
    private double _value;

    /// <summary>Settles and counts the outcome as it now stands.</summary>
    /// <param name="weight">How many times it counts.</param>
    /// <param name="demandFactor">The random factor on demand with which it was cleared.</param>
    public void Add(double weight, double demandFactor)
    {
        var (outcome, payments, hours) = (accounts.Outcome, accounts.Payments, weight * _case.PeriodHours);
        var (paymentBefore, mwhBefore) = (_payment, _servedMwh);
        payments.Settle(accounts.Rule, outcome);
        for (var seller = 0; seller < outcome.SoldMw.Length; seller++)
        {
            _revenue += hours * payments.Revenue(seller);
            _cost += hours * _case.Generators[outcome.SellingUnits[seller]].HourlyCost(outcome.SoldMw[seller]);
        }

        for (var buyer = 0; buyer < outcome.BoughtMw.Length; buyer++)
        {
            if (buyer >= _case.Loads.Count && BuyingUnit(buyer).Store is not null)
            {
                // What a store pays to charge lowers the sellers' revenue; it is no consumer's payment.
                _revenue -= hours * payments.Payment(buyer);
                continue;
            }

            _servedMwh += hours * outcome.BoughtMw[buyer];
            _payment += hours * payments.Payment(buyer);
            _nodalPayment += hours * outcome.BuyerPrice(buyer) * outcome.BoughtMw[buyer];
            _value += hours * Value(buyer, outcome.BoughtMw[buyer], demandFactor);
        }

        _shedMwh += hours * outcome.ShedMw;
        _power.Add(hours, outcome, payments);
        _tables?.Add(weight, MetricMath.Ratio((_payment - paymentBefore) / hours, (_servedMwh - mwhBefore) / hours));
    }

    public Measurement Result()
    {
        MetricValue[] shed = _case.ValueOfLostLoad is null ? [] : [Metric.ShedEnergy.Of(_shedMwh)];
        return new Measurement(
        [
            Metric.MeanPrice.Of(MetricMath.Ratio(_payment, _servedMwh)),
            Metric.ConsumerPayment.Of(_payment),
            Metric.ProductionCost.Of(_cost),
            Metric.Welfare.Of(_value - _cost),
            Metric.OperatorSurplus.Of(MetricMath.WithoutRounding(_payment - _revenue, _payment)),
            Metric.MeanNodalPrice.Of(MetricMath.Ratio(_nodalPayment, _servedMwh)),
            Served.Of(_servedMwh),
            .. shed,
            .. _power.Metrics(),
        ])
        {
            Tables = _tables?.Result() ?? [],
        };
    }

    private Generator BuyingUnit(int buyer) =>
        _case.Generators[accounts.Outcome.BuyingUnits[buyer - _case.Loads.Count]];

    // What consumption is worth per hour.
    private double Value(int buyer, double mw, double demandFactor)
    {
        if (buyer >= _case.Loads.Count)
        {
            return -BuyingUnit(buyer).HourlyCost(-mw);
        }

        return mw * _case.Loads[buyer].MeanValue(accounts.Outcome.Period, mw, _case.ValueOfLostLoad, demandFactor);
    }
}
