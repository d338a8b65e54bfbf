import type { Config } from "../../config/config.ts";
import type { Host } from "../../host/host.ts";
import type { CollectContext } from "../../model/source.ts";
import { parseAnsi } from "../../render/ansi.ts";
import { plainText, type Text } from "../../render/text.ts";
import { finiteOrNull } from "../../util/numbers.ts";
import type { CommandOptions } from "./options.ts";

export interface CommandOutput {
  key: string;
  lines: Text[];
  /** Set if the whole output is a number. */
  number: number | null;
  exit_code: number | null;
}

export async function collect(
  _: Host,
  { run, key }: CommandOptions,
  { templates }: CollectContext,
): Promise<CommandOutput> {
  if (run.trim() === "") throw new Error('there is no "run" key');
  const { text, exitCode, complaint } = await (await templates()).runScript(run);
  // With output, a non-zero exit is no failure: "grep -c" exits 1 when it prints 0.
  if (text === "" && exitCode !== 0) throw new Error(complaint);
  const lines = text === "" ? [] : parseAnsi(text);
  const number = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?) ?%?$/i.exec(
    lines.map(plainText).join("\n").trim(),
  )?.[1];
  return { key, lines, number: finiteOrNull(number), exit_code: exitCode };
}

export const dependsOn = ({ display }: Config) => [display.constants, display.colorAliases];
