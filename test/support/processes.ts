import { RUNNING, startSystemd } from "./bus.ts";
import { HEALTHY, Machine } from "./machine.ts";

/** Invented entries of /proc. */
function entries(
  pid,
  name,
  { state = "S", parent = 1, rss = 0, swap = 0, unit = "app.service", threads = [] },
) {
  const stat = (id, letter) => `${id} (${name}) ${letter} ${parent} ${"0 ".repeat(19)}${rss}`;
  const status = `Uid:\t33\nVmRSS:\t${rss * 1024} kB\nVmSwap:\t${swap * 1024} kB\nThreads:\t${threads.length || 1}\n`;
  return {
    [`/proc/${pid}/stat`]: stat(pid, state),
    [`/proc/${pid}/status`]: status,
    [`/proc/${pid}/cgroup`]: `0::/system.slice/${unit}\n`,
    ...Object.fromEntries(
      threads.map((letter, index) => [`/proc/${pid}/task/${pid + index}/stat`, stat(pid + index, letter)]),
    ),
  };
}

export function busyMachine() {
  return new Machine({
    ...HEALTHY,
    "/proc/meminfo": `${HEALTHY["/proc/meminfo"]}Shmem: 2097152 kB\nSUnreclaim: 100 kB\n`,
    "/etc/passwd": "www:x:33:33::/var/www:/bin/sh\n",
    ...entries(1, "systemd", { rss: 1, unit: "init.scope" }),
    ...entries(9000010, "java", { rss: 500, swap: 70, unit: "shop.service", threads: ["S", "D", "D", "R"] }),
    "/proc/9000011/wchan": "io_schedule",
    ...entries(9000020, "php", { rss: 400, state: "T" }),
    ...entries(9000021, "php", { rss: 300 }),
    ...entries(9000030, "sh", { state: "Z", parent: 9000020 }),
    ...entries(9000031, "sh", { state: "Z", parent: 9000020 }),
  });
}

/** How `why` names that machine's largest process, and what it says of its blocked threads. */
export const JAVA = "java (pid 9000010, www, shop.service)";
export const BLOCKED = ["Waiting on I/O:", `2 threads  ${JAVA}, in io_schedule`];

/** Adds a systemd that gives shop.service 900 MiB of a limit of 1 GiB. */
export async function withLimitedUnit(machine) {
  const properties = { MemoryMax: ["t", 2n ** 30n] };
  await startSystemd(machine, { "shop.service": { ...RUNNING, memory: 900 * 1024 ** 2, properties } });
  return machine;
}
