// Measures sysstatus on a test host, and prints the tables of docs/performance.md under their headings there.
// A last table holds the results against the project's targets. Needs root, and the peers on PATH.
//   npm run bench [-- [--quick | --history] [ROUNDS]]
// --quick measures only what has a target, and --history only the section "changes".
import os from "node:os";
import { parseArgs } from "node:util";
import { projectRoot } from "../bundle.mjs";
import { markdownTable } from "../markdown-table.mjs";
import { addHistory } from "./history.mjs";
import { host, measure } from "./measure.mjs";
import { HOME, populate, setUp, unitNames } from "./setting.mjs";

const USUAL = 5;
const DEADLINE_MS = 500;
const RUST = "Rust sysstatus";

const { values, positionals } = parseArgs({
  options: { quick: { type: "boolean" }, history: { type: "boolean" } },
  allowPositionals: true,
});
const rounds = Number(positionals[0] ?? (values.quick ? 20 : 60));
if (!Number.isInteger(rounds) || rounds < 1)
  throw new Error(`expected a number of rounds, found ${positionals[0]}`);

process.chdir(projectRoot);
process.env.TESTHOST ??= "sysstatus-bench";
process.env.TESTHOST_EXTRA_PACKAGES = "hyperfine,time,neofetch";

const PROGRAMS = { Node: `node ${HOME}/sysstatus.cjs`, standalone: `${HOME}/sysstatus` };
const EMPTY_NODE = { "Empty Node": { command: `node ${HOME}/empty.cjs` } };
const FORGET_BANNER = "rm -f /run/sysstatus/banner";

function liveCases(what, flags = "") {
  const caseOf = ([name, program]) => [`Live, ${name}${what}`, { command: `${program} --motd ${flags}` }];
  return Object.fromEntries(Object.entries(PROGRAMS).map(caseOf));
}

const fixed = (value, digits) => value.toFixed(digits);
const print = (title, header, rows) => console.log(`\n## ${title}\n\n${markdownTable(header, rows)}`);
const restoreLogins = (times) =>
  host.sh(`for n in $(seq ${times}); do cat ${HOME}/wtmp; done >/var/log/wtmp`);

/** A login seldom follows the start of a service by seconds, and finds the slow checks' results in the cache. */
function settle() {
  host.sh("touch --no-dereference --date '1 hour ago' /run/systemd/units/invocation:*");
  host.sh("systemctl stop sysstatus-sample.timer sysstatus-sample.service");
  for (const program of Object.values(PROGRAMS)) host.sh(`${program} sample -c ${HOME}/default.json`);
}

function printRuns(results) {
  const bases = [RUST, "Empty Node"].filter((name) => name in results);
  const rows = Object.entries(results).map(([name, { milliseconds, ratioTo, megabytes }]) => [
    name,
    fixed(milliseconds, 1),
    ...bases.map((base) => fixed(ratioTo(base), 2)),
    fixed(megabytes, 0),
  ]);
  const ratios = bases.map((base) => `Times ${base.replace("Empty", "empty")}`);
  print("Whole runs", ["Run", "Median ms", ...ratios, "Peak MB"], rows);
}

function printTargets(results) {
  const time = (name, base, most) => [
    `${name}, against ${base}`,
    most,
    results[base] && results[name].ratioTo(base),
  ];
  const memory = (name, most) => [
    `${name}: MB above empty Node`,
    most,
    results[name].megabytes - results["Empty Node"].megabytes,
  ];
  const rows = [
    time("Hook, stored banner", "10-uname", 1.5),
    time("Live, standalone", RUST, 2),
    time("Live, Node", "Empty Node", 2.5),
    ...Object.keys(PROGRAMS).map((name) => time(`Live, ${name}, default banner`, `Live, ${name}`, 1.35)),
    memory("Live, Node", 9),
    memory("Live, standalone", 9),
  ].map(([name, most, value]) => [
    name,
    String(most),
    ...(value === undefined ? ["-", "not on PATH"] : [fixed(value, 2), value <= most ? "met" : "missed"]),
  ]);
  print("Targets", ["Measure", "At most", "Measured", "Result"], rows);
}

/** The deadline counts from the start of the process, so all that a run takes beyond it is lateness. */
function printLateness() {
  const hung = ([name, { command }]) => [name, { command: `env PATH=${HOME}/hung:/usr/bin ${command}` }];
  const cases = Object.entries(liveCases("", `--timeout ${DEADLINE_MS}`)).map(hung);
  const rows = Object.entries(measure(Object.fromEntries(cases), rounds)).map(([name, each]) => [
    name,
    fixed(each.milliseconds - DEADLINE_MS, 0),
    fixed(each.slowest - DEADLINE_MS, 0),
  ]);
  print("When something hangs", ["Run", "Median ms past the deadline", "Most ms past the deadline"], rows);
}

function printLogins() {
  const command = "ssh 127.0.0.1 true";
  const using = (hook) => `cp -p ${HOME}/hook-${hook} ${host.HOOK}`;
  const results = measure(
    {
      "No sysstatus": { command, prepare: `rm -f ${host.HOOK}` },
      "Stored banner": {
        command,
        // Each user has a stored banner of their own, so it takes a login to make it.
        prepare: `${using("standalone")}; ${FORGET_BANNER}; ${command}`,
      },
      "Live, Node": { command, prepare: `${using("node")}; ${FORGET_BANNER}` },
      "Live, standalone": { command, prepare: `${using("standalone")}; ${FORGET_BANNER}` },
    },
    rounds,
  );
  const rows = Object.entries(results).map(([name, each]) => [
    name,
    fixed(each.milliseconds, 0),
    fixed(each.above("No sysstatus"), 0),
  ]);
  print("Added to `ssh host true`", ["Login", "Median ms", "Added ms"], rows);
}

function printGrowth(usual) {
  populate(10 * USUAL);
  restoreLogins(10);
  const large = measure({ ...EMPTY_NODE, ...liveCases("") }, rounds);
  const rows = Object.keys(liveCases("")).map((name) => [
    name,
    fixed(large[name].milliseconds, 1),
    // Each is taken against its own empty Node, since the machine's speed drifts.
    fixed(large[name].ratioTo("Empty Node") / usual[name].ratioTo("Empty Node"), 2),
    fixed(large[name].megabytes, 0),
  ]);
  print(
    "At ten times the mounts, units and logins",
    ["Run", "Median ms", "Times the usual", "Peak MB"],
    rows,
  );
}

function printHistory() {
  const awayFor = (days) => ({ prepare: `cp ${HOME}/wtmp-${days} /var/log/wtmp` });
  const cases = Object.entries(PROGRAMS).flatMap(([name, program]) => {
    const command = `${program} --motd -c ${HOME}/default.json`;
    return [
      [`${name}, without the section`, { command: `${command} --disable changes`, ...awayFor(0) }],
      [`${name}, nothing happened`, { command, ...awayFor(0) }],
      [`${name}, away for a day`, { command, ...awayFor(1) }],
      [`${name}, away for a year`, { command, ...awayFor(365) }],
    ];
  });
  settle();
  addHistory([0, 1, 365]);
  const rows = Object.entries(measure(Object.fromEntries(cases), rounds)).map(([name, each]) => [
    name,
    fixed(each.milliseconds, 0),
    fixed(each.above(name.replace(/,.*/, ", without the section")), 0),
    fixed(each.megabytes, 0),
  ]);
  print("With a long history", ["Default banner", "Median ms", "Added ms", "Peak MB"], rows);
}

async function measureHistory() {
  await setUp();
  printHistory();
}

async function measureAll() {
  const peers = await setUp();
  populate(USUAL);
  restoreLogins(1);
  settle();
  console.log(
    `${rounds} rounds, Node ${process.version}, ${os.cpus().length} cores of ${os.cpus()[0].model}`,
  );
  const hook = `${HOME}/hook-standalone`;
  const prepare = `${FORGET_BANNER}; ${hook} >/dev/null`;
  const withTargets = {
    "10-uname": { command: "/etc/update-motd.d/10-uname", prepare },
    "Hook, stored banner": { command: hook, prepare },
    ...EMPTY_NODE,
    ...liveCases(""),
    ...liveCases(", default banner", `-c ${HOME}/default.json`),
    ...(peers[RUST] && { [RUST]: peers[RUST] }),
  };
  const others = {
    ...liveCases(", Rust sysstatus's config", `-c ${HOME}/rust.json`),
    ...peers,
    neofetch: { command: "neofetch" },
    "Shell script with the same facts": { command: `sh ${HOME}/facts.sh ${unitNames(USUAL).join(" ")}` },
  };
  const results = measure({ ...withTargets, ...(!values.quick && others) }, rounds);
  printRuns(results);
  if (!values.quick) {
    printLogins();
    printLateness();
    printGrowth(results);
    printHistory();
  }
  printTargets(results);
}

try {
  await (values.history ? measureHistory() : measureAll());
} finally {
  host.testhost("stop");
}
