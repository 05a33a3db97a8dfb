base:
  start_date: 2025-01-15 00:00
  end_date: 2025-01-15 02:00
  time_step: 1h
  markets_config:
    EOM: {market_mechanism: nodal_clearing, param_dict: {network_path: .}}
