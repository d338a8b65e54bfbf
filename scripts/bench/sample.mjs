// What a sample costs on the test host.
import { HOME, host } from "./measure.mjs";

/** Its control group counts the CPU time, since its worker is detached. The bytes are those of the files it replaced. */
export function sampleCost(program) {
  host.put(
    `${HOME}/sample.sh`,
    `touch /run/before-sample
    ${program} sample >/dev/null 2>&1
    sleep 0.1
    sed -n 's/^usage_usec //p' "/sys/fs/cgroup$(sed -n 's/^0:://p' /proc/self/cgroup)/cpu.stat"
    find /var/lib/sysstatus* -type f -newer /run/before-sample -printf '%s\\n'`,
  );
  const [microseconds, ...sizes] = host
    .sh(`systemd-run --quiet --wait --pipe --collect sh ${HOME}/sample.sh`)
    .trim()
    .split("\n")
    .map(Number);
  return { seconds: microseconds / 1e6, bytes: sizes.reduce((sum, size) => sum + size, 0) };
}

const COUNTS = {
  services: "systemctl list-units --type=service --state=running --no-legend",
  processes: "ps -e --no-headers",
  crontabs: "ls /etc/crontab /etc/cron.d/*",
};
const count = (name) => Number(host.sh(`${COUNTS[name]} | wc -l`));

/** Multiplies the host's running services, processes and crontabs, and says how many it then has. */
export function addWork(times) {
  const [services, processes, crontabs] = Object.keys(COUNTS).map((name) => count(name) * (times - 1));
  host.put(
    `${HOME}/busy.sh`,
    `for _ in $(seq ${Math.ceil(processes / services) - 1}); do sleep 1d & done; wait`,
  );
  host.put(
    "/etc/systemd/system/busy@.service",
    `[Service]\nExecStart=sh ${HOME}/busy.sh\n[Install]\nWantedBy=multi-user.target\n`,
  );
  host.sh(`systemctl enable --quiet --now $(seq -f 'busy@%g' ${services})
    touch --no-dereference --date '1 hour ago' /run/systemd/units/invocation:*
    for n in $(seq ${crontabs}); do echo '0 3 * * * root /bin/true' >/etc/cron.d/busy$n; done`);
  return Object.keys(COUNTS)
    .map((name) => `${count(name)} ${name}`)
    .join(", ");
}
