import { plainText, type Text } from "../../render/text.ts";

export interface CommandOutput {
  key: string;
  lines: Text[];
  /** Set if the whole output is a number. */
  number: number | null;
  exit_code: number | null;
}

export function commandJson({ key, lines, number, exit_code }: CommandOutput): object {
  return { key, output: lines.map(plainText).join("\n"), number, exit_code };
}
