import { execFileSync, spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { onTestFinished } from "vitest";
import { orNull } from "../../src/host/errors.ts";
import { Host } from "../../src/host/host.ts";

export const ON_NODE = [process.execPath, path.resolve("dist/sysstatus.cjs")];
/** The command line under test. TEST_STANDALONE names a standalone build to test in place of the bundle. */
export const COMMAND = process.env.TEST_STANDALONE ? [path.resolve(process.env.TEST_STANDALONE)] : ON_NODE;
export const GiB = 1024 ** 3;
export const NOW = Date.parse("2026-07-15T18:00:00Z");

export const HEALTHY = {
  "/proc/sys/kernel/hostname": "web-1\n",
  "/proc/sys/kernel/osrelease": "6.1.0-28-amd64\n",
  "/proc/uptime": "1052100.42 4000000.00\n",
  "/proc/loadavg": "0.93 0.89 0.88 1/200 4242\n",
  "/proc/meminfo":
    "MemTotal: 13002342 kB\nMemFree: 100000 kB\nMemAvailable: 9961472 kB\nSwapTotal: 0 kB\nSwapFree: 0 kB\n",
  "/proc/cpuinfo":
    "processor\t: 0\nmodel name\t: Intel(R) Core(TM) i3-3120M CPU @ 2.50GHz\ncpu MHz\t\t: 1421.9\n",
  "/sys/devices/system/cpu/online": "0-3\n",
  "/etc/os-release": 'PRETTY_NAME="Debian GNU/Linux 12 (bookworm)"\nNAME="Debian GNU/Linux"\nID=debian\n',
};

const BASIC_TOOLS = ["cat", "cut", "head", "sleep", "stat", "sh", "awk", "wc", "ls", "yes", "setsid"];
const toolPaths = new Map();

export function realTool(name) {
  if (!toolPaths.has(name))
    toolPaths.set(
      name,
      execFileSync("sh", ["-c", `command -v ${name}`])
        .toString()
        .trim(),
    );
  return toolPaths.get(name);
}

/** A directory that stands in for a whole machine, for the length of one test. */
export class Machine {
  root = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "sysstatus-")));
  env = {
    SYSSTATUS_ROOT: this.root,
    PATH: this.path("/bin"),
    HOME: this.path("/home"),
    XDG_CACHE_HOME: this.path("/cache"),
    TZ: "UTC",
  };

  constructor(files = {}) {
    onTestFinished(async () => {
      for (const pid of this.workers()) orNull(() => process.kill(pid, "SIGTERM"));
      await this.settled();
      fs.rmSync(this.root, { recursive: true, force: true, maxRetries: 5 });
    });
    this.write(files).tools(...BASIC_TOOLS);
  }

  path(file) {
    return this.root + file;
  }

  read(file) {
    return fs.readFileSync(this.path(file), "utf8");
  }

  exists(file) {
    return fs.existsSync(this.path(file));
  }

  cacheFiles() {
    const directory = this.path("/cache/sysstatus");
    return fs.existsSync(directory)
      ? fs.readdirSync(directory).map((name) => `/cache/sysstatus/${name}`)
      : [];
  }

  /** The background workers that are still running. */
  workers() {
    const ownerOf = (job) =>
      Number.parseInt(
        orNull(() => this.read(job)),
        10,
      );
    const jobs = this.cacheFiles().filter((name) => name.endsWith(".job"));
    return jobs.map(ownerOf).filter((pid) => pid > 0 && pid !== process.pid && isAlive(pid));
  }

  async settled() {
    while (this.workers().length > 0) await sleep(10);
  }

  /** Makes room for `file` and returns its real path. */
  place(file) {
    fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
    fs.rmSync(this.path(file), { force: true });
    return this.path(file);
  }

  /** Null removes a file. */
  write(files) {
    for (const [file, content] of Object.entries(files)) {
      const target = this.place(file);
      if (content !== null) fs.writeFileSync(target, content);
    }
    return this;
  }

  directories(...names) {
    for (const name of names) fs.mkdirSync(this.path(name), { recursive: true });
    return this;
  }

  link(file, target) {
    fs.symlinkSync(target, this.place(file));
    return this;
  }

  /** A file whose reader waits for ever. */
  fifo(file) {
    execFileSync("mkfifo", [this.place(file)]);
    return this;
  }

  tools(...names) {
    for (const name of names) this.link(`/bin/${name}`, realTool(name));
    return this;
  }

  program(name, script) {
    fs.writeFileSync(this.place(`/bin/${name}`), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
    return this;
  }

  config(config, file = "/home/.config/sysstatus/config.jsonc") {
    return this.write({ [file]: typeof config === "string" ? config : JSON.stringify(config) });
  }

  host(settings = {}) {
    const host = new Host({ env: this.env, self: COMMAND, timeoutMs: 20_000, now: () => NOW, ...settings });
    onTestFinished(() => host.close());
    return host;
  }

  start(args, { env = {}, command = COMMAND, ...options } = {}) {
    const [file, ...first] = command;
    return spawn(file, [...first, ...args], { env: { ...this.env, ...env }, cwd: this.root, ...options });
  }

  /** Runs the built program. Unless told otherwise it gets ample time, so that a busy machine fails no test. */
  run(args = [], { input = "", ...options } = {}) {
    const isBanner = !options.command && !/^[a-z]/.test(args[0] ?? "") && !args.includes("--print-config");
    const child = this.start(
      isBanner && !options.ownTimeout ? ["--timeout", "20000", ...args] : args,
      options,
    );
    child.stdin.on("error", () => {}).end(input);
    return finished(child);
  }

  async json(args = [], options = {}) {
    return JSON.parse((await this.run(["--json", ...args], options)).stdout);
  }
}

export function finished(child) {
  const result = { stdout: "", stderr: "" };
  for (const name of ["stdout", "stderr"])
    child[name]?.setEncoding("utf8").on("data", (text) => (result[name] += text));
  return new Promise((resolve) => child.on("close", (code) => resolve({ ...result, code })));
}

export function isAlive(pid) {
  try {
    return !/\) Z /.test(fs.readFileSync(`/proc/${String(pid).trim()}/stat`, "utf8"));
  } catch {
    return false;
  }
}
