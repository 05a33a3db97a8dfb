# Six synthetic hours of a market with two nodes. Run: bidlab settle samples/settle
settlement:
  rule: deviation           # try also --rule contract-volume and --rule contract-for-difference
  penalty_factor: 1.2
  imbalance_fund: buyers
time_zone: Asia/Shanghai
parties: parties.csv
meters: meters.csv
prices: prices.csv
contracts: contracts.csv
curves: curves.csv
