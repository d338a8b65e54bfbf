// Measures sysstatus on a test host, and prints the tables of docs/performance.md. Needs root.
//   npm run bench [-- ROUNDS]
import os from "node:os";
import { projectRoot } from "../bundle.mjs";
import { markdownTable } from "../markdown-table.mjs";
import { host, measure } from "./measure.mjs";
import { HOME, populate, setUp, unitNames } from "./setting.mjs";

const USUAL = 5;
const rounds = Number(process.argv[2] ?? 60);
if (!Number.isInteger(rounds) || rounds < 1)
  throw new Error(`expected a number of rounds, found ${process.argv[2]}`);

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
const print = (title, header, rows) => console.log(`\n${title}\n\n${markdownTable(header, rows)}`);
const restoreLogins = (times) =>
  host.sh(`for n in $(seq ${times}); do cat ${HOME}/wtmp; done >/var/log/wtmp`);

function printRuns(results) {
  const rows = Object.entries(results).map(([name, { milliseconds, ratioTo, megabytes }]) => [
    name,
    fixed(milliseconds, 1),
    fixed(ratioTo("Empty Node"), 2),
    fixed(megabytes, 0),
  ]);
  print("Whole runs", ["Run", "Median ms", "Times empty Node", "Peak MB"], rows);
}

function printTargets(results) {
  const ratio = (name, base, most) => [`${name}, against ${base}`, most, results[name].ratioTo(base)];
  const targets = [
    ratio("Hook, stored banner", "10-uname", 1.5),
    ratio("Live, Node", "Empty Node", 2.5),
    [
      "Live, Node: MB above empty Node",
      25,
      results["Live, Node"].megabytes - results["Empty Node"].megabytes,
    ],
    ratio("Live, standalone", "Empty Node", 1.25),
    ...Object.keys(PROGRAMS).map((name) => ratio(`Live, ${name}, default banner`, `Live, ${name}`, 1.25)),
  ];
  const rows = targets.map(([name, most, value]) => [
    name,
    String(most),
    fixed(value, 2),
    value <= most ? "met" : "missed",
  ]);
  print("Targets", ["Measure", "At most", "Measured", "Result"], rows);
}

function printLogins() {
  const command = "ssh 127.0.0.1 true";
  const using = (hook) => `cp -p ${HOME}/hook-${hook} ${host.HOOK}`;
  const results = measure(
    {
      "No sysstatus": { command, prepare: `rm -f ${host.HOOK}` },
      "Stored banner": {
        command,
        prepare: `${using("standalone")}; ${FORGET_BANNER}; ${host.HOOK} >/dev/null`,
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
  print("ssh host true", ["Login", "Median ms", "Added ms"], rows);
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
  print("Ten times the mounts, units and logins", ["Run", "Median ms", "Times the usual", "Peak MB"], rows);
}

try {
  const peers = await setUp();
  populate(USUAL);
  restoreLogins(1);
  console.log(
    `${rounds} rounds, Node ${process.version}, ${os.cpus().length} cores of ${os.cpus()[0].model}`,
  );
  const hook = `${HOME}/hook-standalone`;
  const results = measure(
    {
      "10-uname": { command: "/etc/update-motd.d/10-uname", prepare: `${FORGET_BANNER}; ${hook} >/dev/null` },
      "Hook, stored banner": { command: hook, prepare: `${FORGET_BANNER}; ${hook} >/dev/null` },
      ...EMPTY_NODE,
      ...liveCases(""),
      ...liveCases(", default banner", `-c ${HOME}/default.json`),
      ...liveCases(", Rust config with since", `-c ${HOME}/rust.json`),
      "Shell script with the same facts": { command: `sh ${HOME}/facts.sh ${unitNames(USUAL).join(" ")}` },
      neofetch: { command: "neofetch" },
      ...peers,
    },
    rounds,
  );
  printRuns(results);
  printTargets(results);
  printLogins();
  printGrowth(results);
} finally {
  host.testhost("stop");
}
