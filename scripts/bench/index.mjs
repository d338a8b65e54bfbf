// Measures this checkout beside an earlier commit, a shell script and fastfetch, on a host with real services.
// It prints the tables of docs/performance.md, and with --write it also puts them there. Needs root.
//   npm run bench -- COMMIT [--rounds N] [--write]
import fs from "node:fs";
import os from "node:os";
import { parseArgs } from "node:util";
import { projectRoot } from "../bundle.mjs";
import { markdownTable } from "../markdown-table.mjs";
import { build, buildCommit, copyBuild } from "./builds.mjs";
import { HOME, host, measure, median } from "./measure.mjs";
import { addWork, sampleCost } from "./sample.mjs";

const PAGE = "docs/performance.md";
const SAMPLES = 5;
const SAMPLES_A_DAY = 96;
const FORGET_BANNER = "rm -f /run/sysstatus/banner";
const PEERS = {
  "Shell script": { command: `sh ${HOME}/facts.sh ssh cron nginx postgresql` },
  fastfetch: { command: "fastfetch -c none -l none -s os:kernel:uptime:loadavg:memory:cpu:disk:users" },
};

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "60" }, write: { type: "boolean" } },
  allowPositionals: true,
});
const [commit] = positionals;
if (positionals.length !== 1 || !/^[1-9]\d*$/.test(values.rounds)) {
  console.error("usage: npm run bench -- COMMIT [--rounds N] [--write]");
  process.exit(2);
}

process.chdir(projectRoot);
process.env.TESTHOST ??= "sysstatus-bench";
process.env.TESTHOST_EXTRA_PACKAGES = "hyperfine,time,fastfetch";

/** Leaves the host as a usual login finds it. */
function settle(programs) {
  host.sh("echo nameserver 192.0.2.53 >/etc/resolv.conf");
  for (let count = 0; count < 5; count++) host.login();
  // A login seldom follows the start of a service by seconds.
  host.sh("touch --no-dereference --date '1 hour ago' /run/systemd/units/invocation:*");
  for (const { command, hook } of programs) {
    sampleCost(command);
    // A hook exits with 0 whatever happens, and a failure would look quick.
    const shown = host.sh(`${FORGET_BANNER}; ${hook}`);
    if (host.banners(shown) !== 1) throw new Error(`${hook} printed no banner, but:\n${shown}`);
  }
}

function loginTable(earlier, now) {
  const live = ({ hook }) => ({ command: hook, prepare: FORGET_BANNER });
  const atCommit = (name) => `${name}, at ${commit}`;
  const liveCases = Object.keys(now).flatMap((runtime) => [
    [`Live, ${runtime}`, live(now[runtime])],
    [atCommit(`Live, ${runtime}`), live(earlier[runtime])],
  ]);
  const { hook } = now.standalone;
  const stored = { command: hook, prepare: `${FORGET_BANNER}; ${hook} >/dev/null` };
  const cases = { "Stored banner": stored, ...Object.fromEntries(liveCases), ...PEERS };
  const rows = Object.entries(measure(cases, Number(values.rounds))).map(([name, result]) => [
    name,
    result.milliseconds.toFixed(1),
    atCommit(name) in cases ? result.ratioTo(atCommit(name)).toFixed(2) : "",
    result.megabytes.toFixed(0),
  ]);
  return markdownTable(["Run", "Median ms", `Ratio to ${commit}`, "Peak MB"], rows);
}

function usualCost({ command }) {
  const costs = Array.from({ length: SAMPLES }, () => sampleCost(command));
  return {
    seconds: median(costs.map(({ seconds }) => seconds)),
    bytes: median(costs.map(({ bytes }) => bytes)),
  };
}

function sampleTable(earlier, now) {
  const runtimes = Object.keys(now);
  const [before, usual] = [earlier, now].map((programs) => runtimes.map((each) => usualCost(programs[each])));
  const counts = addWork(10);
  const rows = runtimes.map((runtime, index) => [
    runtime,
    ...[usual[index], before[index], usualCost(now[runtime])].map(({ seconds }) => seconds.toFixed(2)),
    (usual[index].seconds * SAMPLES_A_DAY).toFixed(0),
    ((usual[index].bytes * SAMPLES_A_DAY) / 1e6).toFixed(1),
  ]);
  const header = ["CPU s a sample", `At ${commit}`, "On a busy host", "CPU s a day", "MB written a day"];
  return `${markdownTable(["Runtime", ...header], rows)}\n\nThe busy host has ${counts}.`;
}

function setting() {
  const fastfetch = /\d[\d.]+/.exec(host.sh("fastfetch --version"))[0];
  const { bun } = JSON.parse(fs.readFileSync("packaging/package.json", "utf8")).dependencies;
  return (
    `These figures come from ${values.rounds} rounds on ${os.cpus().length} cores (${os.cpus()[0].model}),\n` +
    `with Node ${process.versions.node}, Bun ${bun} and fastfetch ${fastfetch}.`
  );
}

function writePage(parts) {
  const page = fs.readFileSync(PAGE, "utf8");
  const block = /(<!-- measured: (\w+) -->\n).*?(<!-- end -->)/gs;
  fs.writeFileSync(
    PAGE,
    page.replace(block, (_, start, name, end) => `${start}${parts[name]}\n${end}`),
  );
}

const checkouts = [buildCommit(commit), build(projectRoot)];
try {
  host.testhost("start", "trixie-lived-in");
  host.attempt("systemctl is-system-running --wait");
  host.copyIn("scripts/bench/facts.sh", HOME);
  const [earlier, now] = checkouts.map((checkout, index) => copyBuild(checkout, `build${index}`));
  host.sh("sync");
  settle([earlier, now].flatMap(Object.values));
  const parts = { setting: setting(), logins: loginTable(earlier, now), samples: sampleTable(earlier, now) };
  console.log(Object.values(parts).join("\n\n"));
  if (values.write) writePage(parts);
} finally {
  host.testhost("stop");
}
