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

const FILES = "compopt -o default; return";

function spellings(flag: Flag): string[] {
  return [...longNames(flag).map((name) => `--${name}`), ...(flag.short ? [`-${flag.short}`] : [])];
}

function valueCases(): string[] {
  const flags = [null, ...COMMANDS].flatMap(flagsFor).filter(needsValue);
  const cases = flags.map((flag) => {
    const values = valuesOf(flag);
    return `    ${spellings(flag).join(" | ")}) ${values === "files" ? FILES : `words="${values.join(" ")}"`} ;;`;
  });
  return [...new Set(cases)];
}

function commandCases(command: Command | null): string[] {
  const name = command?.name ?? "";
  const first = (command ? command.actions : COMMANDS)?.map((each) => each.name) ?? [];
  const operands = operandsOf(command).map(
    ({ action, isFile }) =>
      `        "${name}/${action}/"*) ${isFile ? FILES : `words=$(${LIST_PLUGINS})`} ;;`,
  );
  return [
    `        "${name}/"*/-*) words="${flagsFor(command).flatMap(spellings).join(" ")}" ;;`,
    `        "${name}//"*) ${takesFile(command) ? FILES : `words="${first.join(" ")}"`} ;;`,
    ...operands,
  ];
}

export function bashScript(): string {
  return `# bash completion for sysstatus
_sysstatus() {
  local current=\${COMP_WORDS[COMP_CWORD]} previous=\${COMP_WORDS[COMP_CWORD - 1]} command='' action='' words='' word
  if [[ $current == = ]]; then current=''; elif [[ $previous == = ]]; then previous=\${COMP_WORDS[COMP_CWORD - 2]}; fi
  for word in "\${COMP_WORDS[@]:1:COMP_CWORD-1}"; do
    case $command/$action/$word in
      ${COMMAND_PATTERNS.join(" | ")}) command=$word ;;
      ${ACTION_PATTERNS.join(" | ")}) action=$word ;;
    esac
  done
  case $previous in
${valueCases().join("\n")}
    *)
      case $command/$action/$current in
${[null, ...COMMANDS].flatMap(commandCases).join("\n")}
      esac
      ;;
  esac
  # In a list such as general_info,storage only the last name is completed.
  mapfile -t COMPREPLY < <(compgen -P "\${current%"\${current##*,}"}" -W "$words" -- "\${current##*,}")
}
complete -F _sysstatus sysstatus
`;
}
