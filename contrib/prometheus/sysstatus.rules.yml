# Alerting rules for the metrics of sysstatus. Name this file under rule_files in prometheus.yml.
#
# The thresholds, graces and snoozes are those of each host's sysstatus, so no rule here judges a figure again.
groups:
  - name: sysstatus
    rules:
      # It keeps the metric's labels: id, kind, and severity, which is warning or critical.
      - alert: SysstatusAlert
        expr: sysstatus_alert == 1
        annotations:
          summary: "{{ $labels.instance }} has the alert {{ $labels.id }}"
          description: Run "sudo sysstatus why" on the host.

      # One sample may be unlucky, so this waits for the third.
      - alert: SysstatusUnchecked
        expr: sysstatus_unchecked == 1
        for: 25m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} cannot check {{ $labels.section }}"
          description: Run "sudo sysstatus" on the host to see the reason.

      # node_exporter serves the last file for ever. The wait lets a host that was off take its first sample.
      - alert: SysstatusSampleStopped
        expr: time() - sysstatus_run_timestamp_seconds > 40 * 60
        for: 10m
        labels:
          severity: warning
        annotations:
          summary: "The metrics of sysstatus on {{ $labels.instance }} are out of date"
          description: Run "sudo sysstatus doctor" on the host.

      # The file is gone or unreadable. A host that cannot be scraped at all is left to your rule for "up".
      - alert: SysstatusMetricsMissing
        expr: |
          last_over_time(sysstatus_run_timestamp_seconds[1d])
            unless on (job, instance) sysstatus_run_timestamp_seconds
            and on (job, instance) up == 1
        for: 25m
        labels:
          severity: warning
        annotations:
          summary: "{{ $labels.instance }} no longer serves the metrics of sysstatus"
          description: Run "sudo sysstatus doctor" on the host.
