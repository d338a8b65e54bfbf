import { isDockerRunning, portsOnEveryAddress } from "../../probes/network/firewall.ts";
import type { Explainer } from "../explainer.ts";
import { look } from "../steps.ts";

export const explain: Explainer = async ({ host, subject }, notes) => {
  if (!isDockerRunning(host.files)) return notes.say("Docker is no longer running.");
  const all = (await look(notes, "the published ports", () => portsOnEveryAddress(host))) ?? [];
  const ports = new Map(all.flatMap((each) => (each.container === subject ? [[each.port, each]] : [])));
  const [first] = ports.values();
  if (!first) return;
  notes.say("Docker forwards these ports from every address, before ufw's rules for incoming traffic apply:");
  for (const { port, inner } of ports.values())
    notes.row(String(port), `to port ${inner} of ${subject}`, { port, container_port: inner });
  const where = first.composeDirectory ? ` in the Compose file in ${first.composeDirectory}` : "";
  notes.say(
    `To keep a port to this host, put 127.0.0.1: before it${where}, and create the container again. To admit some hosts, add rules to the chain DOCKER-USER.`,
  );
};
