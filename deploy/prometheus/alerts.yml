groups:
  - name: pawl
    rules:
      - alert: PawlNotReady
        expr: pawl_ready == 0
        for: 2m
        labels: {severity: page}
        annotations:
          summary: "{{ $labels.instance }} is not working; its /ready says why."

      - alert: PawlRoleAbsent
        expr: absent(pawl_events_total) or absent(pawl_shard_lag_frames) or absent(pawl_book_totals_total)
        for: 1m
        labels: {severity: page}
        annotations:
          summary: No sequencer, no engine or no books role is running.

      - alert: PawlInputLag
        expr: max(pawl_input_lag_events) > 50000
        for: 2m
        labels: {severity: page}
        annotations:
          summary: "The sequencer is {{ $value }} events behind."

      - alert: PawlShardLag
        expr: max by (shard) (pawl_shard_lag_frames) > 500
        for: 2m
        labels: {severity: page}
        annotations:
          summary: "Shard {{ $labels.shard }} is {{ $value }} frames behind."

      - alert: PawlSlowPrices
        expr: histogram_quantile(0.99, sum by (le) (rate(pawl_tick_to_publish_seconds_bucket[5m]))) > 1
        for: 5m
        labels: {severity: ticket}
        annotations:
          summary: One commit in a hundred comes over a second after its oldest event.

      - alert: PawlShardRestarting
        expr: increase(pawl_shard_restarts_total[10m]) > 5
        labels: {severity: page}
        annotations:
          summary: "Shards on {{ $labels.instance }} keep failing; its log says why."

      - alert: PawlStalled
        expr: pawl_stalled_seconds > 60
        labels: {severity: page}
        annotations:
          summary: "{{ $labels.role }} is up but makes no progress; /ready says why."

      - alert: PawlBooksBehind
        expr: pawl_books_lag_seconds > 30
        labels: {severity: page}
        annotations:
          summary: "A book has waited {{ $value }} s for its next total."

      - alert: PawlRiskMonitorBehind
        expr: pawl_monitor_lag_seconds > 120
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: "P&L and limit alerts are {{ $value }} s behind the market."

      - alert: PawlRejects
        expr: sum(increase(pawl_rejects_total[5m])) > 0
        labels: {severity: ticket}
        annotations:
          summary: Input was rejected; see `pawl tail rejects --from-beginning`.

      - alert: PawlPendingTrades
        expr: sum(pawl_trades_pending) > 0
        for: 10m
        labels: {severity: ticket}
        annotations:
          summary: "{{ $value }} trades have no price, and are missing from their books' value."

      - alert: PawlStaleQuotes
        expr: max(pawl_quotes_stale) > 0
        labels: {severity: ticket}
        annotations:
          summary: Some symbols with live trades have not ticked for four days.
