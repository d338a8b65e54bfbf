import { uninstall } from "../../install/install.ts";
import type { Session } from "../session.ts";
import { INSTALL_TIMEOUT_MS } from "./install.ts";

export async function run(session: Session): Promise<number> {
  await uninstall(session.openHost(INSTALL_TIMEOUT_MS), (line) => session.output.say(line));
  return 0;
}
