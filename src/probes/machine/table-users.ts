import { yieldToEventLoop } from "../../host/deadline.ts";
import { NeedsRoot } from "../../host/errors.ts";
import { type Host, runFailure } from "../../host/host.ts";
import { readProcessTable } from "./processes.ts";

/** How many entries of a table each name accounts for. */
export type SpaceUsage = Map<string, number>;

const MAX_TABLE_BYTES = 1024 ** 3;

export function addTo(tally: SpaceUsage, name: string, count = 1): void {
  tally.set(name, (tally.get(name) ?? 0) + count);
}

/** The open files or the threads of all processes, by their name. Only root may list another user's files. */
export async function tallyProcesses(host: Host, folder: "fd" | "task"): Promise<SpaceUsage> {
  const tally: SpaceUsage = new Map();
  for (const { pid, name } of (await readProcessTable(host)).values()) {
    await yieldToEventLoop();
    if (host.deadline.expired) break;
    const count = host.files.list(`/proc/${pid}/${folder}`).length;
    if (count > 0) addTo(tally, name, count);
  }
  return tally;
}

/** The tracked connections, by where they come from and by what they ask for. */
export async function tallyConnections(host: Host): Promise<{ sources: SpaceUsage; services: SpaceUsage }> {
  if (host.uid !== 0) throw new NeedsRoot();
  const table = "/proc/net/nf_conntrack";
  // Ubuntu's kernels lack the file.
  const [program, argument] = host.files.exists(table)
    ? ["cat", host.files.locate(table)]
    : ["conntrack", "-L"];
  const [sources, services]: [SpaceUsage, SpaceUsage] = [new Map(), new Map()];
  const result = await host.run(program, [argument], {
    maxBytes: MAX_TABLE_BYTES,
    onLine(line) {
      const [, protocol, source, port] =
        /^(?:ipv\d +\d+ )?(\w+) .*?src=(\S+) dst=\S+(?: sport=\d+ dport=(\d+))?/.exec(line) ?? [];
      if (!protocol || !source) return true;
      addTo(sources, source);
      addTo(services, port ? `${protocol} port ${port}` : protocol);
      return true;
    },
  });
  if (result.exitCode !== 0) throw runFailure(program, result);
  return { sources, services };
}
