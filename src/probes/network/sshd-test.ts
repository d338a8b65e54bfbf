import { resolve } from "node:path";
import { NeedsRoot } from "../../host/errors.ts";
import { type Host, runFailure } from "../../host/host.ts";
import type { ConfigTest } from "./config-test.ts";

/** openSUSE keeps its default under /usr. */
const CONFIGS = ["/etc/ssh/sshd_config", "/usr/etc/ssh/sshd_config"];
const SERVICE_OPTIONS = ["/etc/default/ssh", "/etc/sysconfig/sshd", "/etc/sysconfig/ssh"];
const USUAL_KEYS = ["rsa", "ecdsa", "ed25519"].map((type) => `/etc/ssh/ssh_host_${type}_key`);
/** Red Hat, Arch and SUSE make missing host keys before sshd starts. */
const KEY_MAKERS = [
  "/usr/lib/systemd/system/sshd-keygen@.service",
  "/usr/lib/systemd/system/sshdgenkeys.service",
  "/usr/sbin/sshd-gen-keys-start",
];
/** systemd makes this directory as it starts the service. sshd looks for it once the config and keys have passed. */
const NOT_STARTED_YET = /^Missing privilege separation directory: (?:\/var)?\/run\//;
const ONLY_A_WARNING = /(?:Deprecated|Unsupported) option|terminating, \d+ bad/;

function pathsAfter(keyword: string, text: string): string[] {
  return [...text.matchAll(new RegExp(`^[ \\t]*${keyword}[ \\t=]+([^#\\n]*)`, "gim"))]
    .flatMap(([, words = ""]) => words.match(/"[^"]+"|\S+/g) ?? [])
    .map((word) => resolve("/etc/ssh", word.replaceAll('"', "")));
}

/** The config that the service's options name with -f. */
function statedConfig({ files }: Host): string | undefined {
  const text = SERVICE_OPTIONS.map((file) => files.read(file, 64 * 1024) ?? "").join("\n");
  return /^(?:SSHD_OPTS|OPTIONS)=["']?(?:.* )?-f *(\/[^\s"']+)/m.exec(text)?.[1];
}

export function sshdTest(host: Host): ConfigTest {
  if (host.uid !== 0) throw new NeedsRoot();
  const { files } = host;
  const program = host.requireProgram("sshd");
  const stated = statedConfig(host);
  const wouldGetKeys = () =>
    KEY_MAKERS.some((file) => files.exists(file)) && !USUAL_KEYS.every((file) => files.exists(file));
  async function run(): Promise<string | null> {
    const result = await host.run(program, ["-t", ...(stated ? ["-f", stated] : [])]);
    if (result.exitCode === 0) return null;
    if (result.exitCode === null) throw runFailure("sshd", result);
    const lines = result.stderr.split(/[\r\n]+/).filter((line) => line && !ONLY_A_WARNING.test(line));
    const last = lines.at(-1) ?? `sshd exited with code ${result.exitCode}`;
    return NOT_STARTED_YET.test(last) || (last.includes("no hostkeys") && wouldGetKeys()) ? null : last;
  }
  return {
    program,
    config: stated ?? CONFIGS.find((file) => files.exists(file)) ?? "/etc/ssh/sshd_config",
    named: (text) => pathsAfter("Include", text),
    alsoDependsOn: (texts) => [...USUAL_KEYS, ...pathsAfter("HostKey", texts.join("\n"))],
    run,
  };
}
