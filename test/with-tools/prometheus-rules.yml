# For "promtool test rules". The series are invented, with one value a minute.
rule_files: [../../contrib/prometheus/sysstatus.rules.yml]
evaluation_interval: 1m
tests:
  - name: an alert fires with its own severity, until it is mended or snoozed
    interval: 1m
    input_series:
      - series: sysstatus_alert{instance="db", id="unit:backup.service", kind="unit", severity="critical"}
        values: 1x10 stale
    alert_rule_test:
      - eval_time: 1m
        alertname: SysstatusAlert
        exp_alerts:
          - exp_labels: { instance: db, id: "unit:backup.service", kind: unit, severity: critical }
            exp_annotations:
              summary: db has the alert unit:backup.service
              description: Run "sudo sysstatus why" on the host.
      - { eval_time: 12m, alertname: SysstatusAlert, exp_alerts: [] }

  - name: a gap fires if it lasts, and not for one sample
    interval: 1m
    input_series:
      - { series: 'sysstatus_unchecked{instance="lasting", section="storage"}', values: 1x60 }
      - { series: 'sysstatus_unchecked{instance="once", section="storage"}', values: 1x16 stale }
    alert_rule_test:
      - { eval_time: 16m, alertname: SysstatusUnchecked, exp_alerts: [] }
      - eval_time: 30m
        alertname: SysstatusUnchecked
        exp_alerts:
          - exp_labels: { instance: lasting, section: storage, severity: warning }
            exp_annotations:
              summary: lasting cannot check storage
              description: Run "sudo sysstatus" on the host to see the reason.

  - name: a sample that has stopped fires, unlike one that was missed or a host that was off
    interval: 1m
    input_series:
      - { series: 'sysstatus_run_timestamp_seconds{instance="stopped"}', values: 0x60 }
      - { series: 'sysstatus_run_timestamp_seconds{instance="missed-one"}', values: 0x29 1800x14 2700x15 }
      - { series: 'sysstatus_run_timestamp_seconds{instance="was-off"}', values: 0 stale _x52 0 0 3360x4 }
    alert_rule_test:
      - { eval_time: 50m, alertname: SysstatusSampleStopped, exp_alerts: [] }
      - eval_time: 55m
        alertname: SysstatusSampleStopped
        exp_alerts:
          - exp_labels: { instance: stopped, severity: warning }
            exp_annotations:
              summary: The metrics of sysstatus on stopped are out of date
              description: Run "sudo sysstatus doctor" on the host.

  - name: a file that is gone fires, unlike a host that is down or never had one
    interval: 1m
    input_series:
      - { series: 'sysstatus_run_timestamp_seconds{job="node", instance="gone"}', values: 0x4 stale }
      - { series: 'up{job="node", instance="gone"}', values: 1x60 }
      - { series: 'sysstatus_run_timestamp_seconds{job="node", instance="down"}', values: 0x4 stale }
      - { series: 'up{job="node", instance="down"}', values: 1x4 0x55 }
      - { series: 'sysstatus_run_timestamp_seconds{job="node", instance="well"}', values: 0+60x60 }
      - { series: 'up{job="node", instance="well"}', values: 1x60 }
      - { series: 'up{job="node", instance="never"}', values: 1x60 }
    alert_rule_test:
      - { eval_time: 20m, alertname: SysstatusMetricsMissing, exp_alerts: [] }
      - eval_time: 40m
        alertname: SysstatusMetricsMissing
        exp_alerts:
          - exp_labels: { job: node, instance: gone, severity: warning }
            exp_annotations:
              summary: gone no longer serves the metrics of sysstatus
              description: Run "sudo sysstatus doctor" on the host.
