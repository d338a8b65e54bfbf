import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import type { BrokenProgram } from "../../probes/upkeep/cron/programs.ts";
import { troubledCrontabs } from "../../probes/upkeep/cron/troubles.ts";
import { shellWord } from "../../util/shell.ts";

interface Trouble {
  path: string;
  owner: string | null;
  whyIgnored: string | null;
  /** How many commands cannot start, and the first of them. */
  count: number;
  first: Omit<BrokenProgram, "program"> | null;
}

interface Cron {
  troubles: Trouble[];
  unchecked: string[];
}

const MOST_FILES = 50;

export const section = "cron";

export function collect(host: Host): Cron {
  const tables = troubledCrontabs(host);
  const troubles = tables.flatMap(({ path, owner, whyIgnored, broken }) => {
    const first = broken[0] ? { line: broken[0].line, fault: broken[0].fault } : null;
    return whyIgnored || first ? { path, owner, whyIgnored, count: broken.length, first } : [];
  });
  const unchecked = tables.flatMap(({ path, unread }) => (unread ? `${path}: ${unread}` : []));
  if (troubles.length > MOST_FILES) unchecked.unshift(`more than ${MOST_FILES} crontabs have faults`);
  return { troubles: troubles.slice(0, MOST_FILES), unchecked: unchecked.slice(0, MOST_FILES) };
}

export function confirm(host: Host, stored: Cron): Cron {
  const isStored = ({ path }: Trouble) => stored.troubles.some((each) => each.path === path);
  return { ...stored, troubles: collect(host).troubles.filter(isStored) };
}

export function alerts({ troubles }: Cron): Finding[] {
  return troubles.map(({ path, owner, whyIgnored, count, first }) => {
    const name = owner === null ? path : `${owner}'s crontab`;
    const commands = count === 1 ? "a command" : `${count} commands`;
    const isAboutText = whyIgnored === null || /\bline\b/.test(whyIgnored);
    return {
      id: `cron:${path}`,
      severity: "warning",
      message: whyIgnored ? `cron ignores ${name}` : `cron cannot run ${commands} in ${name}`,
      detail: whyIgnored ?? `the program of line ${first?.line} ${first?.fault}`,
      next: `${isAboutText ? "cat -nvE" : "namei -l"} ${shellWord(path)}`,
    };
  });
}

export function unknowns({ unchecked }: Cron): string[] {
  return unchecked;
}
