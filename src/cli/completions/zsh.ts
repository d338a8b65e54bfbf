import { quotedWord } from "../../util/shell.ts";
import { COMMANDS, type Command, type Flag } from "../flags.ts";
import { flagsFor, LIST_PLUGINS, longNames, needsValue, operandsOf, takesFile, valuesOf } from "./grammar.ts";

function valueSpec(flag: Flag): string {
  const values = valuesOf(flag);
  if (values === "files") return ":file:_files";
  const words = values.join(" ");
  return `:${flag.value}:${flag.value === "A,B" ? `_values -s , section ${words}` : words && `(${words})`}`;
}

function flagSpecs(flag: Flag): string[] {
  const help = `[${flag.help.replace(/[[\]\\]/g, "\\$&")}]`;
  const [long, short, value] = needsValue(flag) ? ["=", "+", valueSpec(flag)] : ["", "", ""];
  const names = [
    ...longNames(flag).map((name) => `--${name}${long}`),
    ...(flag.short ? [`-${flag.short}${short}`] : []),
  ];
  return names.map((name) => quotedWord(`*${name}${help}${value}`));
}

function wordSpec(words: { name: string; help: string }[]): string {
  const described = words.map(({ name, help }) => `${name}\\:"${help.replace(/[:()"]/g, "\\$&")}"`);
  return quotedWord(`1:word:((${described.join(" ")}))`);
}

function argumentsCall(command: Command | null, rest: string[]): string {
  return ["_arguments -C", ...flagsFor(command).flatMap(flagSpecs), ...rest].join(" \\\n      ");
}

function commandCase(command: Command): string {
  const { name, actions = [] } = command;
  const operands = operandsOf(command).map(({ action, isFile }) => {
    const offer = isFile ? "_files" : `compadd -- $(${LIST_PLUGINS})`;
    return `\n      [[ $state/$line[1] == operand/${action} ]] && ${offer}`;
  });
  const rest = actions.length > 0 ? [wordSpec(actions), "'2: :->operand'"] : [];
  if (takesFile(command)) rest.push("'1:file:_files'");
  return `    ${name})\n      ${argumentsCall(command, rest)}${operands.join("")}\n      ;;`;
}

export function zshScript(): string {
  return `#compdef sysstatus
_sysstatus() {
  local curcontext=$curcontext state line matches=$compstate[nmatches]
  ${argumentsCall(null, [wordSpec(COMMANDS), "'*:: :->command'"])}
  [[ $state == command ]] && case $line[1] in
${COMMANDS.map(commandCase).join("\n")}
  esac
  (( compstate[nmatches] > matches ))
}
if [[ $funcstack[1] == _sysstatus ]]; then _sysstatus "$@"; else compdef _sysstatus sysstatus; fi
`;
}
