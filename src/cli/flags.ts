import { PRESET_NAMES } from "../config/presets.ts";
import { FORMATS } from "../formats/index.ts";

export interface Flag {
  name: string;
  short?: string;
  alias?: string;
  /** The placeholder for the flag's value; absent for a switch. */
  value?: string;
  /** The value may be left out. The next word is taken as the value only if it matches this. */
  optional?: RegExp;
  choices?: readonly string[];
  /** With this flag, the command takes no operands. */
  replacesOperands?: boolean;
  /** It runs in place of the banner, as a command does, and has its line in actions.ts. */
  isAction?: boolean;
  help: string;
}

export interface Command {
  name: string;
  /** One of these must follow the name. */
  actions?: Action[];
  /** The words that follow the name, as the help shows them; in brackets if they may be left out. */
  operands?: string[];
  help: string;
  flags: Flag[];
}

export interface Action {
  name: string;
  /** The word that follows, as the help shows it; in brackets if it may be left out. */
  operand?: string;
  help: string;
}

const CONFIG_FLAG: Flag = {
  name: "config-file-path",
  alias: "config",
  short: "c",
  value: "FILE",
  help: "Use this config",
};
const TIMEOUT_FLAG: Flag = {
  name: "timeout",
  value: "DURATION",
  help: "Wait this long for the sections, as in 5s or 500ms (default 1s)",
};

export const COMMON_FLAGS: Flag[] = [
  {
    name: "colour",
    alias: "color",
    value: "WHEN",
    choices: ["auto", "always", "never"],
    help: "When to use colour",
  },
  {
    name: "help",
    isAction: true,
    short: "h",
    help: "Print the main commands and flags, or the help of one command",
  },
  { name: "help-all", isAction: true, help: "Print every command and flag" },
  { name: "version", isAction: true, short: "V", help: "Print the version" },
];

export const BANNER_FLAGS: Flag[] = [
  CONFIG_FLAG,
  { name: "default-config", isAction: true, help: "Write a config to start from, or print it with -c -" },
  { name: "force", help: "Let --default-config replace a file" },
  { name: "check", isAction: true, help: "Validate the config, failing on warnings too" },
  { name: "print-config", isAction: true, help: "Print the config with every default filled in" },
  { name: "json", help: "Print JSON; the same as --format json" },
  { name: "format", value: "FORMAT", choices: ["text", ...Object.keys(FORMATS)], help: "What to print" },
  { name: "pipe", value: "BOOL", optional: /^(?:true|false)$/, help: "Print no escape codes" },
  { name: "motd", help: "Login mode: colour, 80 columns, always exit 0" },
  { name: "width", value: "N", help: "Fit the banner into N columns" },
  TIMEOUT_FLAG,
  { name: "preset", value: "NAME", choices: PRESET_NAMES, help: "Use a ready-made layout and display" },
  { name: "line", short: "m", value: "TEMPLATE", help: "Print just this line; may be repeated" },
  { name: "list-fields", isAction: true, help: "List the template fields and their values" },
  {
    name: "watch",
    isAction: true,
    value: "SECONDS",
    optional: /^[\d.]/,
    help: "Redraw until q or Ctrl-C, every 2 s or as given: 5, 5s, 1m",
  },
  { name: "only", value: "A,B", help: "Show only these sections" },
  { name: "disable", value: "A,B", help: "Leave these sections out" },
  { name: "exit-status", help: "Exit 0 if fine, 1 on a warning, 2 if critical, 3 if unknown" },
  {
    name: "stat",
    value: "MS",
    optional: /^(?:true|false|[\d.]+ ?(?:m?s)?)$/,
    help: "List each section's time",
  },
];

export const COMMANDS: Command[] = [
  {
    name: "why",
    operands: ["[ID]"],
    help: "Show the evidence for each alert, or for those that match",
    flags: [
      CONFIG_FLAG,
      { ...TIMEOUT_FLAG, help: "Print what there is after this long (default 10s)" },
      { name: "json", help: "Print JSON" },
    ],
  },
  {
    name: "changes",
    help: "List what happened since your last login",
    flags: [
      { name: "since", value: "DURATION", help: "Go back this far instead, as in 7d" },
      { name: "json", help: "Print JSON" },
      CONFIG_FLAG,
    ],
  },
  {
    name: "reboot-check",
    help: "Say what would not come back after a reboot; exits 0 if nothing, 1 on a warning, 2 if critical, 3 if unknown",
    flags: [
      { name: "json", help: "Print JSON" },
      CONFIG_FLAG,
      { ...TIMEOUT_FLAG, help: "End within this time (default 10s)" },
    ],
  },
  {
    name: "install",
    help: "Show the banner at every login (as root)",
    flags: [
      { name: "refresh", value: "DURATION", help: "Keep the banner warm with a systemd timer, as in 1m" },
      { name: "no-timer", help: "Do without the timer that renews the slow checks" },
      { name: "profile", help: "Use /etc/profile.d, even if pam_motd could show it" },
      { name: "replace-stock", help: "Turn off the distribution's own banner and its news" },
    ],
  },
  { name: "uninstall", help: "Undo install; configs stay", flags: [] },
  {
    name: "doctor",
    help: "Find out why the banner is missing, slow or wrong",
    flags: [CONFIG_FLAG, TIMEOUT_FLAG],
  },
  {
    name: "snooze",
    operands: ["ID", "[DURATION]"],
    help: "Hide an alert for 7 days or DURATION, unless it grows more severe",
    flags: [
      { name: "list", replacesOperands: true, help: "List the snoozes" },
      CONFIG_FLAG,
      { ...TIMEOUT_FLAG, help: "Wait this long for the sections (default 10s)" },
    ],
  },
  { name: "unsnooze", operands: ["ID"], help: "Show a snoozed alert again", flags: [] },
  {
    name: "sample",
    help: "Renew the slow caches and the disk history and notify, as the timer does",
    flags: [
      CONFIG_FLAG,
      { ...TIMEOUT_FLAG, help: "Wait this long for the sections (default 70s)" },
      { name: "test-notify", help: "Only send a test message through the command of notify" },
    ],
  },
  {
    name: "plugin",
    help: "Manage the plugins beside the config",
    actions: [
      { name: "new", operand: "NAME", help: "Start a plugin of your own" },
      { name: "install", operand: "SOURCE", help: "Install from a git URL or a path, after asking" },
      { name: "list", help: "List the plugins" },
      { name: "enable", operand: "PLUGIN", help: "Turn a plugin on" },
      { name: "disable", operand: "PLUGIN", help: "Turn a plugin off, and keep it" },
      { name: "update", operand: "[PLUGIN]", help: "Fetch one plugin or all again, after asking" },
      { name: "remove", operand: "PLUGIN", help: "Delete a plugin" },
    ],
    flags: [
      CONFIG_FLAG,
      { name: "yes", short: "y", help: "Answer yes to each question" },
      { name: "force", help: "Let update replace a plugin that was edited" },
      { name: "json", help: "List as JSON" },
    ],
  },
  {
    name: "import",
    operands: ["FILE"],
    help: "Print the equivalent of a rust-motd or fastfetch config",
    flags: [],
  },
  {
    name: "completions",
    help: "Print a shell's completion script",
    actions: ["bash", "zsh", "fish"].map((name) => ({
      name,
      help: `Print the completion script for ${name}`,
    })),
    flags: [],
  },
];

/** `-c, --config-file-path FILE`. */
export function flagUsage({ name, short, value, optional, choices }: Flag): string {
  const placeholder = choices?.join("|") ?? value;
  const names = short ? `-${short}, --${name}` : `--${name}`;
  return placeholder ? `${names} ${optional ? `[${placeholder}]` : placeholder}` : names;
}

/** `plugin new NAME` and its help, for each way to run a command. */
export function commandUsages({
  name,
  help,
  actions,
  operands = [],
}: Command): [usage: string, help: string][] {
  if (!actions) return [[[name, ...operands].join(" "), help]];
  return actions.map((action) => [
    [name, action.name, action.operand].filter(Boolean).join(" "),
    action.help,
  ]);
}
