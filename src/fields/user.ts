import path from "node:path";
import type { Host } from "../host/host.ts";
import { readProcess } from "../host/process-table.ts";
import { cellWidth } from "../render/cells.ts";
import { BASIC_COLOURS, colourStyle } from "../render/colour.ts";
import { BOLD } from "../render/style.ts";
import { joined, styled } from "../render/text.ts";
import { type Field, fieldsFrom, generalInfoOf, hostOf, type Query, versionOf, words } from "./field.ts";

/** Other shells would take `--version` for a mistake, or start. */
const SHELLS_WITH_VERSION = ["bash", "zsh", "fish", "tcsh", "nu"];
const TERMINALS =
  /^(?:alacritty|foot|ghostty|gnome-terminal|kitty|konsole|ptyxis|screen|st$|terminator|tilix|tmux|urxvt|wezterm|xfce4-terminal|xterm)/;

function userName(host: Host): string {
  return host.account?.name ?? host.env.USER ?? host.env.LOGNAME ?? String(host.uid);
}

const shellPath = (host: Host) => host.env.SHELL || host.account?.shell || null;
const shellName = (host: Host) => path.basename(shellPath(host) ?? "") || null;

async function shellVersion(host: Host): Promise<string | null> {
  const file = shellPath(host);
  const mayAsk =
    file?.startsWith("/") &&
    SHELLS_WITH_VERSION.includes(path.basename(file)) &&
    !host.mounts.blockingMountOn(file);
  return file && mayAsk && !host.distrust(file) ? versionOf(host, file) : null;
}

function terminalName({ env, files }: Host): string | null {
  if (env.TERM_PROGRAM) return env.TERM_PROGRAM;
  let ancestor = readProcess(files, process.ppid);
  for (let steps = 0; ancestor && steps < 32; steps++) {
    const name = TERMINALS.exec(ancestor.name)?.[0];
    if (name) return name;
    ancestor = readProcess(files, ancestor.parent);
  }
  return env.SSH_TTY ?? env.TERM ?? null;
}

const titleFields = fieldsFrom(
  async (query) => {
    const [{ hostname }, styles] = await Promise.all([generalInfoOf(query), query.logoStyles()]);
    const { color } = query.display;
    const style = color.title ? colourStyle(color.title, color, BOLD) : (styles[1] ?? styles[0] ?? BOLD);
    const [user, host] = [userName(query.host), hostname ?? ""];
    return { width: cellWidth(`${user}@${host}`), user: styled(user, style), host: styled(host, style) };
  },
  {
    title: ["user@host, in colour", ({ user, host }) => [user, "@", host]],
    "title.sep": ["Dashes as long as the title", ({ width }) => "-".repeat(width)],
    "user-name-colored": ["The title's user", ({ user }) => user],
    "at-symbol-colored": ["The title's @", () => "@"],
    "host-name-colored": ["The title's host", ({ host }) => host],
  },
);

function paletteFields(name: string, prefix: string, what: string): Field[] {
  const row = (text: string, layer: string) =>
    BASIC_COLOURS.map((colour) => styled(text, colourStyle(layer + prefix + colour, {})));
  const symbols = (_: Host, { selector }: Query) => joined(row(selector ?? "■", ""), " ");
  return [
    ...fieldsFrom(hostOf, { [name]: [`The eight ${what} colours, as blocks`, () => row("   ", "bg_")] }),
    ...fieldsFrom(hostOf, { [`${name}.symbol`]: ["The same, as a symbol each", symbols] }, "SYMBOL"),
  ];
}

export const USER_FIELDS = [
  ...fieldsFrom(hostOf, {
    "user.name": ["Who runs sysstatus; root in the login hook", userName],
    "user.shell": [
      "The shell and its version",
      async (host) => words(shellName(host), await shellVersion(host)),
    ],
    "user.shell.name": ["The shell", shellName],
    "user.shell.path": ["The shell's path", shellPath],
    "user.shell.version": ["The shell's version", shellVersion],
    "user.terminal": [
      "The terminal and its version",
      (host) => words(terminalName(host), host.env.TERM_PROGRAM_VERSION),
    ],
    "user.terminal.name": ["The terminal", terminalName],
    "user.terminal.version": ["The terminal's version", (host) => host.env.TERM_PROGRAM_VERSION],
  }),
  ...titleFields,
  ...paletteFields("colors", "", "normal"),
  ...paletteFields("colors.light", "light_", "light"),
];
