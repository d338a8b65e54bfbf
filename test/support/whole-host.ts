import fs from "node:fs";
import http from "node:http";
import dbus from "dbus-next";
import { listen, serve, startSystemd, variant } from "./bus.ts";
import { makeCertificate } from "./certificates.ts";
import { GiB, Machine, NOW } from "./machine.ts";
import { withMounts } from "./mounts.ts";

const BLOCK_BYTES = 4096;
const INODES = 1_000_000;

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

/** A script that gives the answer of the first pattern that fits its arguments, and fails if none does. */
function stubScript(answers) {
  const cases = Object.entries(typeof answers === "string" ? { "*": answers } : answers).map(
    ([pattern, answer]) => {
      const { stdout = "", stderr = "", code = 0 } = typeof answer === "string" ? { stdout: answer } : answer;
      const glob = pattern.split("*").map(quoted).join("*");
      return `${glob}) printf %s ${quoted(stdout)}; printf %s ${quoted(stderr)} >&2; exit ${code} ;;`;
    },
  );
  return `case "$*" in\n${cases.join("\n")}\nesac\necho "the stub has no answer to: $*" >&2; exit 64`;
}

function countsOf({ size, used, inodesUsed = 0.04 }) {
  const blocks = Math.round((size * GiB) / BLOCK_BYTES);
  const bfree = Math.round(blocks * (1 - used));
  // The 1% kept for root sets what is available apart from what is free.
  const bavail = Math.max(0, bfree - Math.round(blocks / 100));
  const ffree = Math.round(INODES * (1 - inodesUsed));
  return { bsize: BLOCK_BYTES, blocks, bfree, bavail, files: INODES, ffree };
}

/** Gives the same figures to `statfs` and to `stat -f`, whichever the program asks. */
function addMounts(machine, mounts) {
  const counts = {};
  const answers = {};
  for (const [index, [point, , details = {}]] of mounts.entries()) {
    const { size, error, rotational, device = `8:${index}` } = details;
    machine.directories(point);
    if (rotational !== undefined)
      machine.write({ [`/sys/dev/block/${device}/queue/rotational`]: `${Number(rotational)}\n` });
    const pattern = `-f * -- ${machine.path(point)}`;
    if (error) answers[pattern] = { stderr: `stat: cannot read '${point}': ${error}\n`, code: 1 };
    if (size === undefined) continue;
    counts[point] = countsOf(details);
    answers[pattern] = `${Object.values(counts[point]).join(" ")}\n`;
  }
  withMounts(machine, mounts)
    .write({ "/statfs.json": JSON.stringify(counts) })
    .program("stat", stubScript(answers));
}

/** Answers from `{path: {member: [signature, value]}}`. A member serves as a method and as a property. */
function answerFrom(objects = {}) {
  return ({ path, member, body }) => {
    const members = objects[path];
    if (members && member === "GetAll") {
      const all = Object.entries(members).map(([name, typed]) => [name, new dbus.Variant(...typed)]);
      return ["a{sv}", [Object.fromEntries(all)]];
    }
    const typed = members?.[member === "Get" ? body[1] : member];
    if (!typed) return null;
    return member === "Get" ? variant(...typed) : [typed[0], [typed[1]]];
  };
}

async function addBus(machine, units, { "org.freedesktop.systemd1": systemd, ...others } = {}) {
  machine.directories("/run/systemd/system");
  await startSystemd(machine, units, { override: answerFrom(systemd) });
  for (const [name, objects] of Object.entries(others))
    await serve(machine, name, (call) => answerFrom(objects)(call) ?? "UnknownMethod");
}

function addEngine(machine, containers) {
  const engine = http.createServer(({ url }, response) => {
    const inspected = containers.find(({ Id }) => url === `/containers/${Id}/json`);
    const listed = containers.map(({ inspect: _, ...entry }) => entry);
    response.end(JSON.stringify(inspected ? (inspected.inspect ?? {}) : listed));
  });
  return listen(machine, "/run/docker.sock", engine);
}

function dateFiles(machine, hoursOld) {
  for (const name of fs.readdirSync(machine.root, { recursive: true })) {
    const time = new Date(NOW - (hoursOld[`/${name}`] ?? 3) * 3_600_000);
    fs.lutimesSync(machine.path(`/${name}`), time, time);
  }
}

/** Builds the machine that a file test/hosts/NAME/host.ts declares. test/hosts/README.md has the keys. */
export async function buildHost(host) {
  const machine = new Machine(host.files);
  Object.assign(machine.env, {
    SYSSTATUS_NOW: new Date(NOW).toISOString(),
    // These make the paths and names of any user the same as root's.
    XDG_STATE_HOME: machine.path("/var/lib"),
    USER: "root",
    SHELL: "/bin/sh",
  });
  addMounts(machine, host.mounts);
  for (const [name, answers] of Object.entries(host.programs ?? {}))
    machine.program(name, stubScript(answers));
  for (const [name, daysLeft] of Object.entries(host.certificates ?? {})) {
    const { pem } = makeCertificate(machine, name, daysLeft - 90, daysLeft);
    machine.write({ [`/etc/letsencrypt/live/${name}/cert.pem`]: pem });
  }
  if (host.units) await addBus(machine, host.units, host.bus);
  // The complaint names the socket, and would wrap by the length of the machine's own path.
  else machine.env.DBUS_SYSTEM_BUS_ADDRESS = "unix:path=/dev/null/bus";
  if (host.containers) await addEngine(machine, host.containers);
  await host.setUp?.(machine);
  dateFiles(machine, host.hoursOld ?? {});
  return machine;
}
