import { version } from "../../../package.json";
import type { Session } from "../session.ts";

export async function run({ output }: Session): Promise<number> {
  output.say(`sysstatus ${version}`);
  return 0;
}
