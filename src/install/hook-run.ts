// How the installed hook runs the program, for whatever must see the machine as a login does.

import { realFiles } from "../host/files.ts";
import type { Host } from "../host/host.ts";
import type { Environment } from "../host/private-directory.ts";
import { sharedBannerScript } from "./paths.ts";
import { programIn } from "./scripts.ts";

/** What pam_motd gives its scripts. */
const HOOK_PATH = ["/usr/local/sbin", "/usr/local/bin", "/usr/sbin", "/usr/bin", "/sbin", "/bin"];

function hookProgram(host: Host): string[] | null {
  const script = host.uid === 0 && sharedBannerScript(host);
  return script ? programIn(host.files.read(script) ?? "") : null;
}

/** Null without a hook, and for users other than root, whose caches it never reads. */
export function hookEnvironment(host: Host): Environment | null {
  if (!hookProgram(host)) return null;
  const { files, env } = host;
  const PATH = HOOK_PATH.map((directory) => files.locate(directory)).join(":");
  // A test machine (SYSSTATUS_ROOT) keeps its caches and its state wherever it says.
  const places = files.root ? {} : { XDG_CACHE_HOME: undefined, XDG_STATE_HOME: undefined };
  return { ...env, ...places, PATH, HOME: files.locate("/root"), XDG_CONFIG_HOME: undefined };
}

/** The hook's command line, if that starts another copy of the program than this one. */
export function otherHookProgram(host: Host): string[] | null {
  const program = (hookProgram(host) ?? []).map(
    (word) => realFiles.resolve(word.startsWith("/") ? word : (host.findProgram(word) ?? "")) ?? "",
  );
  const isThere = program.length > 0 && !program.includes("");
  // A script may be started by its own name, without its interpreter's.
  return isThere && program.join("\0") !== host.self.slice(-program.length).join("\0") ? program : null;
}
