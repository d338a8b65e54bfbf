import { STDOUT, write } from "../../host/terminal.ts";
import { COMPLETIONS } from "../completions/index.ts";
import type { Session } from "../session.ts";

export async function run({ args }: Session): Promise<number> {
  write(STDOUT, COMPLETIONS[args.operands[0] ?? ""]?.() ?? "");
  return 0;
}
