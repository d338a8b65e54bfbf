// Times commands on the test host. Each round runs every command once, in an order of its own.
import { loadSource } from "../bundle.mjs";

export const host = await loadSource("test/on-host/host.ts");
export const HOME = "/opt/bench";

const WARM_UP_ROUNDS = 3;
const MEMORY_RUNS = 5;
/** pam_loginuid does this, and so the hook knows who is logging in. */
const AS_AT_LOGIN = "[ $(cat /proc/self/loginuid) = 0 ] || echo 0 >/proc/self/loginuid";

export function median(values) {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

function shuffled(items) {
  return items
    .map((item) => [Math.random(), item])
    .sort(([a], [b]) => a - b)
    .map(([, item]) => item);
}

const quoted = (text) => `'${text.replaceAll("'", "'\\''")}'`;

function runRound(cases) {
  const order = shuffled(cases);
  const words = order.flatMap(({ command, prepare = "true" }) => [
    "--prepare",
    `sh -c ${quoted(prepare)}`,
    command,
  ]);
  const json = host.sh(
    `${AS_AT_LOGIN}
    hyperfine --shell=none --runs 1 --style none --export-json /tmp/round.json ${words.map(quoted).join(" ")} >/dev/null 2>&1
    cat /tmp/round.json`,
  );
  return new Map(JSON.parse(json).results.map(({ mean }, index) => [order[index], mean * 1000]));
}

/** The peak resident memory of the largest process, in MB. */
function peakMemory({ command, prepare = "true" }) {
  const peaks = Array.from({ length: MEMORY_RUNS }, () =>
    Number(
      host.sh(
        `${AS_AT_LOGIN}\n${prepare}\n/usr/bin/time -o /tmp/peak -f %M ${command} >/dev/null; cat /tmp/peak`,
      ),
    ),
  );
  return (median(peaks) * 1024) / 1e6;
}

/** Gives each case its median time, its peak memory, and a way to compare it with another, round by round. */
export function measure(cases, rounds) {
  const all = Object.values(cases);
  const times = Array.from({ length: WARM_UP_ROUNDS + rounds }, () => runRound(all)).slice(WARM_UP_ROUNDS);
  const resultOf = (each) => ({
    milliseconds: median(times.map((round) => round.get(each))),
    megabytes: peakMemory(each),
    ratioTo: (name) => median(times.map((round) => round.get(each) / round.get(cases[name]))),
  });
  return Object.fromEntries(Object.entries(cases).map(([name, each]) => [name, resultOf(each)]));
}
