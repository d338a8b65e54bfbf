import { description } from "../../../package.json";
import { STDOUT, write } from "../../host/terminal.ts";
import { plainText, toText, wrap } from "../../render/text.ts";
import { furtherDisplayFlags } from "../display-flags.ts";
import { BANNER_FLAGS, COMMANDS, COMMON_FLAGS, commandUsages, type Flag, flagUsage } from "../flags.ts";
import { OVERVIEW } from "../overview.ts";
import type { Session } from "../session.ts";

const NAME_WIDTH = 31;
const HELP_WIDTH = 80 - NAME_WIDTH - 2;
const OVERVIEW_NAME_WIDTH = 22;

function overview({ output }: Session): string[] {
  const colours = output.palette(STDOUT);
  return [
    `${description}.`,
    `${colours.bold("Usage:")} sysstatus [COMMAND] [FLAGS]. With no command, it prints the banner.`,
    "",
    ...Object.entries(OVERVIEW).flatMap(([task, entries]) => [
      colours.bold(`${task}:`),
      ...entries.map(([usage, help]) => `  ${colours.cyan(usage.padEnd(OVERVIEW_NAME_WIDTH))}${help}`),
    ]),
    "",
    "More: sysstatus help COMMAND, sysstatus --help-all, man sysstatus",
  ];
}

/** Every flag of one command, or of them all. */
function reference({ args, output }: Session): string[] {
  const colours = output.palette(STDOUT);
  const entry = (name: string, help: string) => {
    const lines = wrap(toText(help), HELP_WIDTH).map(plainText);
    const first = name.length < NAME_WIDTH ? " ".repeat(NAME_WIDTH - name.length) + lines.shift() : "";
    return [`  ${colours.cyan(name)}${first}`, ...lines.map((line) => " ".repeat(NAME_WIDTH + 2) + line)];
  };
  const flagEntries = (flags: readonly Flag[], indent = "") =>
    flags.map((flag) => entry(indent + (flag.short ? "" : "    ") + flagUsage(flag), flag.help));
  const group = (title: string, entries: string[][]) => ["", colours.bold(`${title}:`), ...entries.flat()];
  const commands = (args.command ? [args.command] : COMMANDS).flatMap((command) => [
    ...commandUsages(command).map(([usage, help]) => entry(usage, help)),
    ...flagEntries(command.flags, "  "),
  ]);

  return [
    `${description}.`,
    "",
    `${colours.bold("Usage:")} sysstatus [FLAGS]`,
    "       sysstatus COMMAND [FLAGS]",
    ...group("Flags", flagEntries([...(args.command ? [] : BANNER_FLAGS), ...COMMON_FLAGS])),
    ...group("Commands", commands),
    ...(args.command ? [] : group("Display flags", flagEntries(furtherDisplayFlags()))),
    "",
    "The config is config.jsonc or config.json in ~/.config/sysstatus, or else in",
    "/etc/sysstatus, with conf.d/*.jsonc over it. Without any, the default is used.",
  ];
}

export async function run(session: Session): Promise<number> {
  const { args, output } = session;
  const lines = args.command || args.has("help-all") ? reference(session) : overview(session);
  write(STDOUT, output.legible(`${lines.join("\n")}\n`));
  return 0;
}
