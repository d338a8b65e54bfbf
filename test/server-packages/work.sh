#!/bin/bash
# Runs on the test host, and does at once what a server does over a month.
#   work.sh restart|reload|jobs|upgrade
set -euo pipefail

running_services() {
  systemctl list-units --type=service --state=running --plain --no-legend | cut -d' ' -f1 |
    grep -Ev '^(systemd-|dbus|user@|.*getty)'
}

work_restart() {
  for service in $(running_services); do systemctl restart "$service"; done
}

# The node exporter dies of the SIGHUP that its unit sends.
work_reload() {
  for service in $(running_services | grep -v node-exporter); do
    [ "$(systemctl show --value -p CanReload "$service")" = no ] || systemctl reload "$service"
  done
}

# Whether a job succeeds is for sysstatus to say. Those of apt would only wait for a network.
work_jobs() {
  logrotate --force /etc/logrotate.conf || true
  for period in hourly daily weekly monthly; do run-parts "/etc/cron.$period" || true; done
  grep -hE '^[0-9*]' /etc/cron.d/* | while read -r _ _ _ _ _ user command; do
    runuser -u "$user" -- sh -c "$command" </dev/null || true
  done
  for job in $(systemctl show --value -p Unit --state=active '*.timer' | grep -v '^apt-'); do
    systemctl start "$job" || true
  done
}

# Installing the same version again runs the same scripts of a package as an upgrade does.
work_upgrade() {
  shopt -s nullglob
  local debs=()
  for package in $(dpkg --search '*/systemd/system/*.service' | grep -v ^diversion | cut -d: -f1 | tr -d , | sort -u); do
    debs+=("/var/cache/apt/archives/$package"_*.deb)
  done
  [ "${#debs[@]}" -gt 20 ]
  DEBIAN_FRONTEND=noninteractive apt-get install --yes --reinstall "${debs[@]}"
}

"work_$1"
