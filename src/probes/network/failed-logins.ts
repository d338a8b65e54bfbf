import { NeedsRoot } from "../../host/errors.ts";
import { type Host, runFailure } from "../../host/host.ts";
import { DAY_MS } from "../../render/time.ts";
import { parseLastLine } from "../machine/last-line.ts";

const MAX_OUTPUT_BYTES = 256 * 1024 * 1024;

/** What sshd would write to btmp. The user's name comes later in the line, so it cannot pass for this. */
const FAILURE = /^(?:Failed (?:password|keyboard-interactive)\S* for |Invalid user |FAILED LOGIN )/;
const JOURNAL_SOURCES = ["sshd", "sshd-session", "login"];

/** Called with the origin of each attempt, which is text that an attacker may have chosen. */
type OnAttempt = (from: string | null) => void;

/** `--since` would still read all of a file that can have gigabytes, so it is stopped at the first older row. */
async function readBtmp(host: Host, now: number, onAttempt: OnAttempt): Promise<void> {
  const result = await host.run("lastb", ["-w", "--time-format", "iso"], {
    env: { TZ: "UTC0" },
    maxBytes: MAX_OUTPUT_BYTES,
    onLine(line) {
      // An attempt may have no user name, and any name may look like the footer.
      const attempt = /^btmp begins /.test(line) ? null : parseLastLine(`-${line}`, now);
      if (attempt && Date.parse(attempt.start) < now - DAY_MS) return false;
      if (attempt) onAttempt(attempt.from);
      return true;
    },
  });
  if (result.outcome === "stopped" || result.exitCode === 0) return;
  throw /permission denied/i.test(result.stderr) ? new NeedsRoot() : runFailure("lastb", result);
}

async function readJournalled(host: Host, now: number, onAttempt: OnAttempt): Promise<void> {
  // To others the journal shows their own entries only, which would count as none.
  if (host.uid !== 0) throw new NeedsRoot();
  const sources = JOURNAL_SOURCES.map((name) => `SYSLOG_IDENTIFIER=${name}`);
  const since = `--since=@${Math.floor((now - DAY_MS) / 1000)}`;
  const args = ["--quiet", "--no-pager", "--output=cat", since, "_UID=0", ...sources];
  const result = await host.run("journalctl", args, {
    maxBytes: MAX_OUTPUT_BYTES,
    onLine(line) {
      if (FAILURE.test(line)) onAttempt(/ from (\S+) port \d+(?: ssh2)?$/.exec(line)?.[1] ?? null);
      return true;
    },
  });
  if (result.exitCode !== 0) throw runFailure("journalctl", result);
}

/** The attempts of the last day. No name is handed on: it may be a password typed in the wrong place. */
export async function readFailedLogins(host: Host, onAttempt: OnAttempt): Promise<void> {
  if (host.findProgram("lastb")) return readBtmp(host, host.now(), onAttempt);
  if (host.findProgram("journalctl")) return readJournalled(host, host.now(), onAttempt);
  throw new Error("there is neither lastb nor journalctl");
}

export async function countFailedLogins(host: Host): Promise<number> {
  let count = 0;
  await readFailedLogins(host, () => count++);
  return count;
}
