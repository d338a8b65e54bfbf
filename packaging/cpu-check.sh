# shellcheck shell=sh
# The runtime dies with "Illegal instruction" without these flags. Where /proc is not mounted, nothing is known.
cpu_flags=$(grep -m1 '^flags' /proc/cpuinfo 2>/dev/null) || cpu_flags=
lacking=
for flag in ssse3 sse4_1 sse4_2 popcnt; do
  case "$cpu_flags " in " " | *" $flag "*) ;; *) lacking="$lacking $flag" ;; esac
done
if [ -n "$lacking" ]; then
  echo "sysstatus: this package cannot run on this CPU, which lacks:$lacking" >&2
  echo "sysstatus: install @instead@." >&2
  echo "sysstatus: or, on a virtual machine, choose the CPU type host or x86-64-v2." >&2
  exit 1
fi
