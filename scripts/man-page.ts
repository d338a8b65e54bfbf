// The man page, from the flag and section declarations.
import fs from "node:fs";
import { description, version } from "../package.json";
import { furtherDisplayFlags } from "../src/cli/display-flags.ts";
import { BANNER_FLAGS, COMMANDS, COMMON_FLAGS, commandUsages, flagUsage } from "../src/cli/flags.ts";
import { SECTIONS } from "../src/sections/index.ts";

const escaped = (text) =>
  text
    .replaceAll("\\", "\\e")
    .replaceAll("-", "\\-")
    .replaceAll("…", "...")
    .replace(
      /[^\0-\x7f]/gu,
      (character) => `\\[u${character.codePointAt(0).toString(16).toUpperCase().padStart(4, "0")}]`,
    )
    .replace(/^[.']/, "\\&$&");

const list = (entries) =>
  entries.map(([term, text]) => `.TP\n\\fB${escaped(term)}\\fR\n${escaped(text)}`).join("\n");
const flagList = (flags) => list(flags.map((flag) => [flagUsage(flag), `${flag.help}.`]));

function commandPart(command) {
  const usages = list(commandUsages(command).map(([usage, help]) => [usage, `${help}.`]));
  const heading = command.actions ? `\n.PP\nFlags of\n.BR ${command.name} :` : "";
  return command.flags.length > 0 ? `${usages}${heading}\n.RS\n${flagList(command.flags)}\n.RE` : usages;
}

function releaseDay() {
  const day = fs
    .readFileSync("CHANGELOG.md", "utf8")
    .match(/^## .*/m)?.[0]
    .match(/\d{4}-\d\d-\d\d/);
  if (!day) throw new Error('The newest heading of CHANGELOG.md needs a day, as in "## 1.2.0 (2027-01-31)"');
  return day[0];
}

const FILES = [
  ["~/.config/sysstatus/config.jsonc", "The user's config. config.json works too."],
  ["/etc/sysstatus/config.jsonc", "The config for logins, and for users who have none."],
  ["/etc/sysstatus/conf.d/*.jsonc", "Drop-ins, which are laid over the config beside them in name order."],
  ["/etc/sysstatus/plugins/", "Plugins, which stand beside the config in use."],
  ["/etc/update-motd.d/50-sysstatus", "The login hook."],
  ["/run/sysstatus/", "The stored banner, and root's caches."],
  ["/var/lib/sysstatus/", "Root's history for the disk forecast, and its record of changes."],
  ["/var/lib/sysstatus-public/", "Root's snoozes, and what its samples found that every user may read."],
];

const ENVIRONMENT = [
  ["NO_COLOR, FORCE_COLOR", "Turn colour off or on."],
  ["COLUMNS", "The width, when the output is no terminal."],
  [
    "XDG_CONFIG_HOME, XDG_CACHE_HOME, XDG_STATE_HOME",
    "Where the config, the caches and the disk history are.",
  ],
  ["DOCKER_HOST, CONTAINER_HOST", "A container engine's socket, as unix:///path."],
];

const EXIT_CODES = [
  ["0", "A banner was printed, even with sections unavailable. --motd always exits 0."],
  ["1", "Any other failure."],
  ["2", "A bad flag or config."],
];

const EXAMPLES = [
  ["Show the banner at every login:", "sudo sysstatus install"],
  [
    "See the evidence behind each alert, or behind those about /var:",
    "sudo sysstatus why\nsudo sysstatus why /var",
  ],
  ["Hide the alert about the backup for three days:", "sudo sysstatus snooze backup 3d"],
  ["List what happened in the last week:", "sysstatus changes --since 7d"],
  [
    "Print only what is wrong, and give the verdict as the exit status:",
    "sysstatus --only alerts --exit-status",
  ],
  [
    "Watch a service, warn earlier of full disks, and check a backup, in /etc/sysstatus/config.jsonc:",
    `{
  "extends": "default",
  "services": { "nginx": { "required": true } },
  "storage": {
    "usage_colouring": { "warning": "70%", "critical": "85%" }
  },
  "checks": {
    "Database": { "file": "/backup/db-*.tar", "max_age": "26h" }
  }
}`,
  ],
  [
    "Check that config, and find out why a banner is missing, slow or wrong:",
    "sysstatus --check\nsudo sysstatus doctor",
  ],
];

const example = ([task, typed]) => `.PP\n${escaped(task)}\n.PP\n.RS 4\n.EX\n${escaped(typed)}\n.EE\n.RE`;

export function manPage() {
  return `.TH SYSSTATUS 1 ${releaseDay()} "sysstatus ${version}" "User Commands"
.nh
.ad l
.SH NAME
sysstatus \\- ${escaped(description)}
.SH SYNOPSIS
.B sysstatus
.RI [ FLAGS ]
.br
.B sysstatus
.I COMMAND
.RI [ FLAGS ]
.SH DESCRIPTION
.B sysstatus
prints what is wrong with the machine and what has changed since your last login,
with its load, memory, storage, temperatures, services and recent logins.
.B sysstatus why
shows the evidence behind each alert.
The same alerts can be sent as notifications, or written for Prometheus, Nagios or a status page.
.PP
The sections are collected side by side under one deadline, so that a sick machine does not hold up a login.
The config is JSON with comments; start from
.I /etc/sysstatus/config.jsonc
or from
.BR "sysstatus \\-\\-default\\-config" .
.SH OPTIONS
${flagList([...BANNER_FLAGS, ...COMMON_FLAGS])}
.SH COMMANDS
${COMMANDS.map(commandPart).join("\n")}
.SH SECTIONS
${list(SECTIONS.map(({ name, options }) => [name, options.description.replace(/\. .*/, ".")]))}
.SH DISPLAY OPTIONS
${flagList(furtherDisplayFlags())}
.SH EXIT STATUS
${list(EXIT_CODES)}
.PP
With
.BR \\-\\-exit\\-status :
0 if all is well, 1 on a warning, 2 if an alert is critical, and 3 if it could not tell.
.SH ENVIRONMENT
${list(ENVIRONMENT)}
.SH FILES
${list(FILES)}
.SH EXAMPLES
${EXAMPLES.map(example).join("\n")}
.SH SEE ALSO
.BR pam_motd (8),
.BR last (1),
.BR df (1).
The manual is in the package's docs directory, which on Debian is
.IR /usr/share/doc/sysstatus/docs .
`;
}
