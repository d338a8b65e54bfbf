import { STDOUT, write } from "../../host/terminal.ts";
import { bashScript } from "../completions/bash.ts";
import { fishScript } from "../completions/fish.ts";
import { zshScript } from "../completions/zsh.ts";
import type { Session } from "../session.ts";

export const COMPLETIONS: Record<string, () => string> = {
  bash: bashScript,
  zsh: zshScript,
  fish: fishScript,
};

export async function run({ args }: Session): Promise<number> {
  write(STDOUT, COMPLETIONS[args.operands[0] ?? ""]?.() ?? "");
  return 0;
}
