# promtool test rules deploy/prometheus/alerts-test.yml
rule_files: [alerts.yml]
evaluation_interval: 1m
tests:
  - name: a healthy installation is quiet, even through one minute of not being ready
    interval: 1m
    input_series:
      - {series: 'pawl_ready{instance="a"}', values: 1 1 0 1x17}
      - {series: 'pawl_events_total{instance="a"}', values: 0+1000x20}
      - {series: 'pawl_book_totals_total{instance="a"}', values: 0+100x20}
      - {series: 'pawl_shard_lag_frames{shard="0"}', values: 3x20}
      - {series: 'pawl_rejects_total{by="sequencer"}', values: 7x20}
      - {series: 'pawl_trades_pending{shard="0"}', values: 0x20}
    promql_expr_test:
      - {expr: 'count_over_time(ALERTS{alertstate="firing"}[20m])', eval_time: 20m, exp_samples: []}

  - name: each trouble has its alert
    interval: 1m
    input_series:
      - {series: 'pawl_ready{instance="a"}', values: 0x20}
      - {series: 'pawl_input_lag_events{instance="a"}', values: 60000x20}
      - {series: 'pawl_shard_lag_frames{shard="0"}', values: 900x20}
      - {series: 'pawl_tick_to_publish_seconds_bucket{le="1.0"}', values: 0+90x20}
      - {series: 'pawl_tick_to_publish_seconds_bucket{le="5.0"}', values: 0+100x20}
      - {series: 'pawl_tick_to_publish_seconds_bucket{le="+Inf"}', values: 0+100x20}
      - {series: 'pawl_shard_restarts_total{instance="a"}', values: 0+1x20}
      - {series: 'pawl_stalled_seconds{role="books"}', values: 90x20}
      - {series: 'pawl_books_lag_seconds{instance="a"}', values: 45x20}
      - {series: 'pawl_monitor_lag_seconds{instance="a"}', values: 300x20}
      - {series: 'pawl_rejects_total{by="sequencer"}', values: 0+1x20}
      - {series: 'pawl_trades_pending{shard="0"}', values: 2x20}
      - {series: 'pawl_quotes_stale{shard="0"}', values: 1x20}
    promql_expr_test:
      - expr: count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 20m
        exp_samples:
          - {labels: '{alertname="PawlNotReady"}', value: 1}
          - {labels: '{alertname="PawlRoleAbsent"}', value: 1}
          - {labels: '{alertname="PawlInputLag"}', value: 1}
          - {labels: '{alertname="PawlRiskMonitorBehind"}', value: 1}
          - {labels: '{alertname="PawlShardLag"}', value: 1}
          - {labels: '{alertname="PawlSlowPrices"}', value: 1}
          - {labels: '{alertname="PawlShardRestarting"}', value: 1}
          - {labels: '{alertname="PawlStalled"}', value: 1}
          - {labels: '{alertname="PawlBooksBehind"}', value: 1}
          - {labels: '{alertname="PawlRejects"}', value: 1}
          - {labels: '{alertname="PawlPendingTrades"}', value: 1}
          - {labels: '{alertname="PawlStaleQuotes"}', value: 1}
