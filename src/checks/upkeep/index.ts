import { type Check, check, sampledCheck } from "../check.ts";

export const UPKEEP_CHECKS: Record<string, Check> = {
  updating: check(
    "Reports package lists that are older than 30 days, and an interrupted dpkg.",
    "The time of the last fetch, `/var/lib/dpkg/updates`, `/proc/locks`",
    () => import("./updating.ts"),
  ),
  release: check(
    "Reports that support for the release has ended, or ends within 30 days.",
    "`SUPPORT_END` in `/etc/os-release`, `/usr/share/distro-info`",
    () => import("./release.ts"),
  ),
  old_libraries: check(
    "Reports services that still run a program or library which an upgrade has replaced.",
    "`/proc/*/maps`",
    () => import("./old-libraries.ts"),
  ),
  reboot: check(
    "Reports that a reboot is required, or that a newer kernel waits for one.",
    "`/run/reboot-required`, `/boot`, `/usr/lib/modules`",
    () => import("./reboot.ts"),
  ),
  cron: sampledCheck(
    "Reports a file that cron ignores, and a cron job whose program is missing or not executable.",
    "`/etc/crontab`, `/etc/cron.*`, and the crontabs of root and system accounts",
    () => import("./cron.ts"),
  ),
  mail: sampledCheck(
    "Reports mail that has waited for 6 hours in the queue of Postfix or Exim.",
    "The queue's files in `/var/spool`",
    () => import("./mail.ts"),
  ),
  held_updates: sampledCheck(
    "Reports security updates that a hold of apt or a version lock of dnf keeps out.",
    "dpkg's database and dnf's locks; `apt-cache` or `dnf` only if something is held",
    () => import("./held.ts"),
  ),
  package_sources: sampledCheck(
    "Reports a source of apt whose release file or key has expired.",
    "apt's sources, keyrings and stored release files",
    () => import("./sources.ts"),
  ),
};
