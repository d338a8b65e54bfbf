import fs from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { addUser, dataOf, login, plain, put, reset, sh } from "./host.ts";

const UNITS = { ssh: {}, stopped: {}, broken: {}, missing: {} };

beforeAll(() => {
  reset();
  put("/etc/systemd/system/stopped.service", "[Service]\nExecStart=/bin/sleep infinity\n");
  put("/etc/systemd/system/broken.service", "[Service]\nType=oneshot\nExecStart=/bin/false\n");
  sh(
    "systemctl daemon-reload; systemctl start stopped; systemctl stop stopped; systemctl start broken || true",
  );
  addUser("pi");
});

afterAll(() => {
  sh("systemctl reset-failed");
  reset();
});

test("an SSH login shows the banner in colour, from a config written for Rust sysstatus", () => {
  const rust = fs.readFileSync("test/config/fixtures/rust-0.2.1.json", "utf8");
  put("/etc/sysstatus/config.json", rust.replace('"ntp": {},', '"ntp": {}, "broken": {}, "stopped": {},'));
  login();
  sh("sysstatus install");
  const screen = login();
  const text = plain(screen);

  expect(text.match(/^(?:General|Storage|System services|Logins|Needs attention):$/gm)).toEqual([
    "General:",
    "Storage:",
    "System services:",
    "Logins:",
  ]);
  expect(text).toContain(`Kernel...: ${sh("uname -r")}`);
  expect(text).toContain(`OS.......: ${sh('. /etc/os-release; echo "$PRETTY_NAME"')}`);
  expect(text).toMatch(
    new RegExp(`^ {4}/ .* ${sh("df --output=pcent / | tail -1").trim()} \\[[■-]+\\]$`, "m"),
  );
  expect(text).toMatch(
    /ntp +not installed\n +broken +failed \(failed\) +-\n +stopped +inactive \(dead\) +-\n +ssh +active \(running\)/,
  );
  expect(screen).toContain("\x1b[31mfailed (failed)");
  expect(screen).toContain("\x1b[31mroot\x1b[0m");
  expect(plain(sh("cat /run/motd.dynamic"))).not.toMatch(/.{81}| $/m);
});

test("storage agrees with df", () => {
  const [root] = dataOf("storage");
  const [size, used, available] = sh("df -B1 --output=size,used,avail / | tail -1")
    .trim()
    .split(/ +/)
    .map(Number);
  expect(root).toMatchObject({ mount: "/", total_bytes: size, responding: true });
  // The disk is shared with whatever else runs here, so its use drifts between the two readings.
  expect(root.used_bytes / size).toBeCloseTo(used / size, 2);
  expect(root.available_bytes / size).toBeCloseTo(available / size, 2);
});

test("memory agrees with free, and cores with getconf", () => {
  const { memory, swap, cpu, hostname } = dataOf("general_info");
  const [mem, swapRow] = sh("free -b | tail -2")
    .trim()
    .split("\n")
    .map((line) => line.split(/ +/).slice(1).map(Number));
  expect([memory.total_bytes, swap.total_bytes]).toEqual([mem[0], swapRow[0]]);
  expect(memory.used_bytes / mem[0]).toBeCloseTo(mem[1] / mem[0], 1);
  expect(memory.available_bytes / mem[0]).toBeCloseTo(mem[5] / mem[0], 1);
  expect([cpu.cores, hostname]).toEqual([Number(sh("getconf _NPROCESSORS_ONLN")), sh("uname -n").trim()]);
});

test("services agree with systemctl", () => {
  const property = (unit, name) => sh(`systemctl show --value -p ${name} ${unit}`).trim();
  const services = dataOf("services", UNITS);
  expect(
    services.map(({ load_state, active_state, sub_state }) => [load_state, active_state, sub_state]),
  ).toEqual(
    Object.keys(UNITS).map((unit) =>
      ["LoadState", "ActiveState", "SubState"].map((name) => property(unit, name)),
    ),
  );
  expect(services.map(({ active_state }) => active_state)).toEqual([
    "active",
    "inactive",
    "failed",
    "inactive",
  ]);
  expect(services[0].memory_bytes === null).toBe(!/^\d+$/.test(property("ssh", "MemoryCurrent")));
});

test("a service behind a timer is waiting", () => {
  put("/etc/systemd/system/stopped.timer", "[Timer]\nOnActiveSec=1d\n");
  sh("systemctl daemon-reload; systemctl start stopped.timer");
  const services = dataOf("services", { stopped: {}, "stopped.timer": {} });
  sh("systemctl stop stopped.timer");
  expect(services).toMatchObject([{ waiting_on: "stopped.timer" }, { sub_state: "waiting" }]);
});

test("a user's unit comes from that user's manager", () => {
  put("/tmp/user.json", {
    services: { "default.target": { user: true }, ssh: { user: true } },
    timeout_ms: 20_000,
  });
  const { data } = JSON.parse(sh("ssh pi@127.0.0.1 sysstatus -c /tmp/user.json --json")).sections[0];
  expect(data).toMatchObject([{ active_state: "active" }, { load_state: "not-found" }]);
});

test("logins agree with last, and an open session shows whatever since says", async () => {
  sh("systemd-run --quiet --unit=open-session ssh -tt pi@127.0.0.1 sleep 600");
  await expect.poll(() => sh("last -w pi")).toContain("still logged in");
  const starts = sh("last -w --time-format iso root pi").match(/^(?:root|pi) .*? (\S+T\S+)/gm);
  const logins = dataOf("last_login", { since: "-5days", users: { root: {}, pi: {} } });
  const future = dataOf("last_login", { since: "+5days" });
  sh("systemctl stop open-session");

  expect(logins.map(({ start }) => Date.parse(start))).toEqual(
    starts.map((row) => Date.parse(row.split(" ").at(-1))),
  );
  expect(logins[0]).toMatchObject({ user: "pi", from: "127.0.0.1", state: "open", end: null });
  expect(future).toEqual([logins[0]]);
});

test("BusyBox's last gives the same addresses", () => {
  sh("mkdir -p /opt/busybox; ln -sf $(command -v busybox) /opt/busybox/last");
  const ask = (path) =>
    JSON.parse(sh(`PATH=${path} sysstatus --only last_login --json --timeout 20000`)).sections[0];
  const identities = ({ data }) => new Set(data.flatMap(({ from }) => from ?? []));
  const busybox = ask("/opt/busybox:$PATH");
  expect(busybox.status).toBe("ok");
  expect(identities(busybox)).toEqual(identities(ask("$PATH")));
});
