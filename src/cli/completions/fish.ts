import { COMMANDS, type Command, type Flag } from "../flags.ts";
import {
  ACTION_PATTERNS,
  COMMAND_PATTERNS,
  flagsFor,
  LIST_PLUGINS,
  longNames,
  needsValue,
  operandsOf,
  takesFile,
  valuesOf,
} from "./grammar.ts";

function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, "\\$&")}'`;
}

function rule(condition: string, ...parts: string[]): string {
  return ["complete -c sysstatus -n", quoted(condition), ...parts].filter(Boolean).join(" ");
}

function flagRule(condition: string, flag: Flag): string {
  const values = valuesOf(flag);
  const value =
    values === "files" ? "-rF" : `-x${values.length > 0 ? ` -a ${quoted(values.join(" "))}` : ""}`;
  const names = [...longNames(flag).map((name) => `-l ${name}`), flag.short ? `-s ${flag.short}` : ""];
  return rule(condition, ...names, needsValue(flag) ? value : "", `-d ${quoted(flag.help)}`);
}

function rulesFor(command: Command | null): string[] {
  const name = command?.name ?? "";
  const words = (command ? command.actions : COMMANDS) ?? [];
  const operands = operandsOf(command).map(({ action, isFile }) =>
    rule(`__sysstatus_at ${name}/${action}`, isFile ? "-F" : `-a ${quoted(`(${LIST_PLUGINS})`)}`),
  );
  return [
    ...words.map((word) => rule(`__sysstatus_at ${name}/`, `-a ${word.name} -d ${quoted(word.help)}`)),
    ...operands,
    ...(takesFile(command) ? [rule(`__sysstatus_at ${name}/`, "-F")] : []),
    ...flagsFor(command).map((flag) => flagRule(`__sysstatus_at "${name}/*"`, flag)),
  ];
}

export function fishScript(): string {
  return `# fish completion for sysstatus

# Whether the command and its action so far match a pattern such as plugin/install.
function __sysstatus_at
    set -l command ''
    set -l action ''
    for word in (commandline -opc)[2..]
        switch "$command/$action/$word"
            case ${COMMAND_PATTERNS.join(" ")}
                set command $word
            case ${ACTION_PATTERNS.join(" ")}
                set action $word
        end
    end
    string match -q -- $argv[1] "$command/$action"
end

complete -c sysstatus -f
${[null, ...COMMANDS].flatMap(rulesFor).join("\n")}
`;
}
