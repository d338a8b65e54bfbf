// Builds this checkout and an earlier commit, and puts them on the test host.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { HOME, host } from "./measure.mjs";

const PROGRAM_LINE = /^set -- .* # the program$/m;

const run = (cwd, file, ...args) =>
  execFileSync(file, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();

export function build(checkout) {
  run(checkout, "npm", "run", "build");
  run(checkout, "npm", "run", "package", "program");
  return checkout;
}

/** A commit never changes, so its build is kept. */
export function buildCommit(commit) {
  const id = run(".", "git", "rev-parse", "--verify", `${commit}^{commit}`);
  const checkout = path.join(os.homedir(), ".cache/sysstatus-bench", id);
  if (fs.existsSync(`${checkout}/build/sysstatus`)) return checkout;
  fs.rmSync(checkout, { recursive: true, force: true });
  run(".", "git", "clone", "--quiet", "--no-checkout", ".", checkout);
  run(checkout, "git", "checkout", "--quiet", id);
  run(checkout, "npm", "ci", "--silent");
  return build(checkout);
}

/** Gives each runtime's command and hook. Each has its own caches, since two builds would replace each other's code. */
export function copyBuild(checkout, name) {
  const home = `${HOME}/${name}`;
  for (const part of ["dist", "build/sysstatus"]) host.copyIn(`${checkout}/${part}`, home);
  const script = fs.readFileSync(`${checkout}/contrib/motd/50-sysstatus`, "utf8");
  const setUp = (runtime, program) => {
    const caches = `XDG_CACHE_HOME=/run/bench-${name}-${runtime}`;
    const hook = `${home}/hook-${runtime}`;
    host.put(hook, script.replace(PROGRAM_LINE, `export ${caches}; set -- ${program}`), "755");
    return { command: `env ${caches} ${program}`, hook };
  };
  return {
    standalone: setUp("standalone", `${home}/sysstatus`),
    Node: setUp("Node", `/usr/bin/node ${home}/dist/sysstatus.cjs`),
  };
}
