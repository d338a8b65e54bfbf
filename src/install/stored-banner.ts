import type { Host } from "../host/host.ts";
import { MOTD_FILE, REFRESH_SERVICE, RUN_DIRECTORY, STORED_BANNER } from "./paths.ts";

/** Longer than the hook may take. */
const LOCK_WAIT_SECONDS = "5";

/** Makes the next login draw a new banner. One that the hook is drawing now is waited for, since it is as old. */
export async function discardStoredBanner(host: Host): Promise<void> {
  const lock = `${RUN_DIRECTORY}/lock`;
  if (host.files.exists(lock) && host.findProgram("flock"))
    await host.run("flock", ["-w", LOCK_WAIT_SECONDS, host.files.locate(lock), "true"]);
  host.files.remove(STORED_BANNER);
  // No login renews this one.
  if (host.files.exists(MOTD_FILE) && host.findProgram("systemctl"))
    await host.run("systemctl", ["restart", REFRESH_SERVICE]);
}
