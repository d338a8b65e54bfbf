import { RUNNING } from "../support/bus.ts";

export const lines = (...rows) => rows.map((row) => `${row}\n`).join("");

export const running = (mebibytes) => ({ ...RUNNING, memory: mebibytes * 1024 ** 2 });

/** The files that every Linux host has. Memory is in MiB. */
export function linux({ hostname, os, kernel, daysUp, load, cpu, memory, swap = { total: 0, free: 0 } }) {
  const meminfo = {
    MemTotal: memory.total,
    MemFree: memory.available / 4,
    MemAvailable: memory.available,
    SwapTotal: swap.total,
    SwapFree: swap.free,
  };
  const describeCore = (_, index) =>
    lines(
      `processor\t: ${index}`,
      ...(cpu.model ? [`model name\t: ${cpu.model}`, `cpu MHz\t\t: ${cpu.mhz}`] : []),
      "",
    );
  return {
    "/etc/os-release": lines(`PRETTY_NAME="${os}"`, `ID=${os.split(" ")[0].toLowerCase()}`),
    "/proc/1/comm": "systemd\n",
    "/proc/sys/kernel/hostname": `${hostname}\n`,
    "/proc/sys/kernel/osrelease": `${kernel}\n`,
    "/proc/uptime": `${(daysUp * 86_400).toFixed(2)} 1000.00\n`,
    "/proc/loadavg": `${load} 1/200 4242\n`,
    "/proc/meminfo": lines(...Object.entries(meminfo).map(([name, size]) => `${name}: ${size * 1024} kB`)),
    "/proc/cpuinfo": Array.from({ length: cpu.cores }, describeCore).join(""),
    "/sys/devices/system/cpu/online": `0-${cpu.cores - 1}\n`,
  };
}

/** The kernel's files for `{name: operstate}`. */
export function interfaces(states) {
  const all = Object.entries({ lo: "unknown", ...states });
  return {
    "/proc/net/dev": lines(
      "Inter-|   Receive |  Transmit",
      " face |bytes packets errs drop fifo frame compressed multicast|bytes packets errs drop fifo colls carrier compressed",
      ...all.map(([name]) => `${name.padStart(6)}: 918000 700 0 0 0 0 0 0 412000 500 0 0 0 0 0 0`),
    ),
    ...Object.fromEntries(all.map(([name, state]) => [`/sys/class/net/${name}/operstate`, `${state}\n`])),
  };
}

/** What `ip -o address show` prints for `{name: [addresses]}`. */
export function ip(addresses) {
  const rows = Object.entries({ lo: ["127.0.0.1/8"], ...addresses }).flatMap(([name, own], index) =>
    own.map(
      (each) => `${index + 1}: ${name}    ${each.includes(":") ? "inet6" : "inet"} ${each} scope global`,
    ),
  );
  return { "-o address show": lines(...rows) };
}

/** A sensor chip with `{label: Celsius}`. */
export function hwmon(number, chip, readings) {
  const directory = `/sys/class/hwmon/hwmon${number}`;
  const sensors = Object.entries(readings).flatMap(([label, celsius], index) => [
    [`${directory}/temp${index + 1}_label`, `${label}\n`],
    [`${directory}/temp${index + 1}_input`, `${celsius * 1000}\n`],
  ]);
  return { [`${directory}/name`]: `${chip}\n`, ...Object.fromEntries(sensors) };
}

/** What `last --time-format iso` prints for rows of [user, tty, from, start, end or state]. */
export function last(...rows) {
  const line = ([user, tty, from, start, ending]) => {
    const end = /^\d/.test(ending) ? `- ${ending}:00+00:00` : ending === "crash" ? "- crash" : `  ${ending}`;
    return `${user.padEnd(8)} ${tty.padEnd(12)} ${from.padEnd(16)} ${start}:00+00:00 ${end}`;
  };
  return lines(...rows.map(line), "", "wtmp begins 2026-06-01T00:00:00+00:00");
}

/** A `setUp` that makes the runs those of this user's login, as the hook would. */
export const loginBy = (name) => (machine) => {
  const others = machine.exists("/etc/passwd") ? machine.read("/etc/passwd") : "";
  machine.write({ "/etc/passwd": `${others}${name}:x:1500:1500::/home/${name}:/bin/sh\n` });
  machine.env.SYSSTATUS_LOGIN_UID = "1500";
};

export const APT_FILES = {
  "/var/lib/dpkg/status": "Status: install ok installed\n\n".repeat(412),
  "/var/lib/apt/lists/mirror.example.org_dists_stable_main_binary-amd64_Packages": "",
  "/var/lib/apt/lists/mirror.example.org_dists_stable-security_InRelease": "",
};

/** What a simulated upgrade prints. */
export function aptGet(ordinary = [], security = []) {
  const upgrade = (suite) => (name) => `Inst ${name} [1.0-1] (1.0-2 Debian:12/${suite} [amd64])`;
  const upgrades = [...ordinary.map(upgrade("stable")), ...security.map(upgrade("stable-security"))];
  return { "-s * dist-upgrade": lines("Reading package lists...", ...upgrades) };
}

/** An entry of the engine's list. `inspect` is its answer about this container alone. */
export function container(name, State, Status, { project, inspect } = {}) {
  const Labels = project ? { "com.docker.compose.project": project } : {};
  return {
    Id: `id-${name}`,
    Names: [`/${name}`],
    Image: `example/${name}:1`,
    State,
    Status,
    Labels,
    inspect,
  };
}
