// Measures this checkout beside an earlier commit, on a host with real services. Needs root.
//   npm run bench:compare -- COMMIT [ROUNDS]
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { projectRoot } from "../bundle.mjs";
import { markdownTable } from "../markdown-table.mjs";
import { host, measure, median } from "./measure.mjs";
import { addWork, sampleCost } from "./sample.mjs";
import { HOME } from "./setting.mjs";

const SAMPLES = 9;
const SAMPLES_A_DAY = 96;

const [commit, rounds = "60"] = process.argv.slice(2);
if (!commit || !/^[1-9]\d*$/.test(rounds)) throw new Error("usage: npm run bench:compare -- COMMIT [ROUNDS]");

process.chdir(projectRoot);
process.env.TESTHOST ??= "sysstatus-bench";
process.env.TESTHOST_EXTRA_PACKAGES = "hyperfine,time";

const run = (cwd, file, ...args) =>
  execFileSync(file, args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] }).trim();
const print = (title, header, rows) => console.log(`\n## ${title}\n\n${markdownTable(header, rows)}`);

function build(checkout) {
  run(checkout, "npm", "run", "build");
  run(checkout, "npm", "run", "package", "program");
  return checkout;
}

/** A commit never changes, so its build is kept. */
function buildEarlier() {
  const id = run(".", "git", "rev-parse", "--verify", `${commit}^{commit}`);
  const checkout = path.join(os.homedir(), ".cache/sysstatus-bench", id);
  if (fs.existsSync(`${checkout}/build/sysstatus`)) return checkout;
  fs.rmSync(checkout, { recursive: true, force: true });
  run(".", "git", "clone", "--quiet", "--no-checkout", ".", checkout);
  run(checkout, "git", "checkout", "--quiet", id);
  run(checkout, "npm", "ci", "--silent");
  return build(checkout);
}

/** Gives the command for each runtime. */
function copyPrograms(checkout, name) {
  for (const part of ["dist", "build/sysstatus"]) host.copyIn(`${checkout}/${part}`, `${HOME}/${name}`);
  return { Node: `node ${HOME}/${name}/dist/sysstatus.cjs`, standalone: `${HOME}/${name}/sysstatus` };
}

function printLogins(earlier, now) {
  const cases = Object.keys(now).flatMap((runtime) => [
    [`${runtime} earlier`, { command: `${earlier[runtime]} --motd` }],
    [runtime, { command: `${now[runtime]} --motd` }],
  ]);
  const results = measure(Object.fromEntries(cases), Number(rounds));
  const rows = Object.keys(now).map((runtime) => [
    runtime,
    results[`${runtime} earlier`].milliseconds.toFixed(1),
    results[runtime].milliseconds.toFixed(1),
    results[runtime].ratioTo(`${runtime} earlier`).toFixed(2),
  ]);
  print("The default banner", ["Runtime", `Median ms at ${commit}`, "Median ms now", "Ratio"], rows);
}

function usualCost(program) {
  const costs = Array.from({ length: SAMPLES }, () => sampleCost(program));
  return {
    seconds: median(costs.map(({ seconds }) => seconds)),
    bytes: median(costs.map(({ bytes }) => bytes)),
  };
}

function printSamples(earlier, now) {
  const runtimes = Object.keys(now);
  const [before, usual] = [earlier, now].map((programs) => runtimes.map((each) => usualCost(programs[each])));
  const counts = addWork(10);
  const rows = runtimes.map((runtime, index) => [
    runtime,
    ...[before[index], usual[index], usualCost(now[runtime])].map(({ seconds }) => seconds.toFixed(2)),
    (usual[index].seconds * SAMPLES_A_DAY).toFixed(0),
    ((usual[index].bytes * SAMPLES_A_DAY) / 1e6).toFixed(1),
  ]);
  const header = [
    `CPU s at ${commit}`,
    "CPU s now",
    "At ten times the work",
    "CPU s a day",
    "MB written a day",
  ];
  print("A sample", ["Runtime", ...header], rows);
  console.log(`\nTen times the work is ${counts}.`);
}

const checkouts = [buildEarlier(), build(projectRoot)];
try {
  host.testhost("start", "bookworm-lived-in");
  host.attempt("systemctl is-system-running --wait");
  const [earlier, now] = checkouts.map((checkout, index) => copyPrograms(checkout, `build${index}`));
  host.sh("echo nameserver 192.0.2.53 >/etc/resolv.conf");
  for (let count = 0; count < 5; count++) host.login();
  // A login seldom follows the start of a service by seconds.
  host.sh("touch --no-dereference --date '1 hour ago' /run/systemd/units/invocation:*");
  for (const program of [earlier, now].flatMap(Object.values)) sampleCost(program);
  console.log(
    `${rounds} rounds, Node ${process.version}, ${os.cpus().length} cores of ${os.cpus()[0].model}`,
  );
  printLogins(earlier, now);
  printSamples(earlier, now);
} finally {
  host.testhost("stop");
}
