import { accountRows } from "./accounts.ts";
import { type Host, runFailure } from "./host.ts";
import type { RunResult } from "./run.ts";

/** No config sends its files to the kernel's own filesystems, or to those of containers and snaps. */
const PASSED_OVER =
  /^\/(?:proc|sys|dev|snap|run\/[^/]+|var\/lib\/(?:docker|containers|kubelet|lxcfs))(?:\/|$)/;
const NOT_SET_UP = 125;
/** With "bind", a remount changes only this namespace's view, and never the filesystem. */
const SCRIPT = `while [ "$1" != -- ]; do mount -o remount,bind,ro "$1" || exit ${NOT_SET_UP}; shift; done; shift; exec "$@"`;

/** Runs a command as `user`, in a mount namespace of its own where local filesystems are read-only. It takes root. */
export async function runReadOnly(host: Host, command: string[], user: string): Promise<RunResult> {
  const points = host.mounts.all
    .map(({ mountPoint }) => mountPoint)
    .filter((point) => !PASSED_OVER.test(point) && !host.mounts.isBehindBlockingMount(point));
  const account = accountRows(host.files, "/etc/passwd").find(
    ([name, , uid]) => name === user || uid === user,
  );
  if (user !== "" && !account) throw new Error(`${user} is no local user`);
  const asUser = account
    ? ["setpriv", `--reuid=${account[2]}`, `--regid=${account[3]}`, "--init-groups"]
    : [];
  const script = ["sh", "-c", SCRIPT, "sh", ...new Set(points), "--", ...asUser, ...command];
  const result = await host.run("unshare", ["--mount", "--propagation=private", ...script]);
  const hasRun = result.exitCode !== null && result.exitCode < NOT_SET_UP;
  if (!hasRun || /^(?:unshare|setpriv): /.test(result.stderr)) throw runFailure("its test", result);
  return result;
}
