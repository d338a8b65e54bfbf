import { expect, test } from "vitest";
import { RUNNING, startSystemd } from "../support/bus.ts";
import { HEALTHY, Machine } from "../support/machine.ts";
import { explained } from "../support/why.ts";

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

function machine() {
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

const JAVA = "java (pid 9000010, www, shop.service)";
const BLOCKED = ["Waiting on I/O:", `2 threads  ${JAVA}, in io_schedule`];

test("memory, swap, load, a process and zombies are each traced to their cause", async () => {
  const one = machine().host({ uid: 0 });
  const ids = [
    "memory:system",
    "swap:system",
    "load:system",
    "process:java/memory",
    "process:gone",
    "zombies:system",
  ];
  const [memory, swap, load, java, gone, zombies] = await Promise.all(ids.map((id) => explained(one, id)));
  expect(memory.text).toEqual([
    "2.9 GiB of 12.4 GiB of memory is used.",
    "The largest processes:",
    "700.0 MiB  php (pid 9000020, www, app.service) and 1 more of that name",
    `500.0 MiB  ${JAVA}`,
    "The largest units, as the sum of their processes:",
    "700.0 MiB  app.service",
    "500.0 MiB  shop.service",
    "Held outside the processes:",
    "2.0 GiB  shared memory, and files in a tmpfs",
    ...BLOCKED,
  ]);
  expect(swap.text.slice(1, 3)).toEqual(["The most swapped out:", `70.0 MiB  ${JAVA}`]);
  expect(load.text).toEqual([
    "Just now the load is made of 1 thread that can run, and 2 waiting on I/O.",
    ...BLOCKED,
  ]);
  expect(java.text).toEqual(["Memory:", `500.0 MiB  ${JAVA}`, "Swap:", `70.0 MiB  ${JAVA}`, ...BLOCKED]);
  expect(gone.text).toEqual(["No process of gone can be seen now."]);
  expect(zombies.text.at(-1)).toBe("2  php (pid 9000020, www, app.service), which is stopped");
  expect(zombies.next).toBe("ps -f -p 9000020 --ppid 9000020");
});

test("a unit's memory is systemd's own figure where there is one, and its limit is named", async () => {
  const withSystemd = machine();
  const properties = { MemoryMax: ["t", 2n ** 30n] };
  await startSystemd(withSystemd, { "shop.service": { ...RUNNING, memory: 900 * 1024 ** 2, properties } });
  const host = withSystemd.host({ uid: 0 });
  const [all, shop] = await Promise.all(
    ["pressure:memory", "unit-memory:shop.service"].map((id) => explained(host, id)),
  );
  expect(all.text.join("\n")).toContain("The largest units, with their caches:\n900.0 MiB  shop.service");
  expect(shop.text).toEqual(expect.arrayContaining([`500.0 MiB  ${JAVA}`, "Its MemoryMax is 1.0 GiB."]));
});
