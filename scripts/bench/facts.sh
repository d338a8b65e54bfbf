#!/bin/sh
# The facts of the five core sections, as a hand-made MOTD script would get them.
uname -nr
sed -n 's/^PRETTY_NAME=//p' /etc/os-release
uptime
free -h
grep -m 1 'model name' /proc/cpuinfo
df -hT -x tmpfs -x devtmpfs
cat /sys/class/hwmon/*/temp*_input /sys/class/thermal/*/temp 2>/dev/null
systemctl show -p Id,ActiveState,SubState,MemoryCurrent "$@"
last -n 5
