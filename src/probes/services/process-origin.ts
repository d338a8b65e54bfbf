import type { SystemFiles } from "../../host/files.ts";
import type { Host } from "../../host/host.ts";
import { numberAfter } from "../../util/numbers.ts";

export interface ProcessOrigin {
  user: string;
  /** The services and scopes that it is in, outermost first. */
  units: string[];
}

export function originOf({ files, accounts }: Host, pid: number | "self"): ProcessOrigin {
  const uid = numberAfter(files.read(`/proc/${pid}/status`) ?? "", "Uid");
  const groups = files.read(`/proc/${pid}/cgroup`) ?? "";
  const isUnified = files.exists("/sys/fs/cgroup/cgroup.controllers");
  const group = (isUnified ? /^0::(.*)/m : /^\d+:name=systemd:(.*)/m).exec(groups)?.[1] ?? "";
  return {
    user: accounts.find((account) => account.uid === uid)?.name ?? String(uid),
    // A group outside our own namespace is none of this systemd's.
    units: group.startsWith("/..")
      ? []
      : group.split("/").filter((name) => /\.(?:service|scope)$/.test(name)),
  };
}

const NO_LOGIN = 2 ** 32 - 1;

/** What a user runs through cron or sshd may stay in that service's group, but it has a login's id. */
export function isOfLogin(files: SystemFiles, pid: number): boolean {
  return (files.readNumber(`/proc/${pid}/loginuid`) ?? NO_LOGIN) !== NO_LOGIN;
}
