import type { Host } from "../../host/host.ts";

/** The gateways of default routes that are static, or carry no mark of a lease, a router or a routing daemon. */
export async function fixedGateways(host: Host, families: ("-4" | "-6")[]): Promise<string[]> {
  const outputs = await Promise.all(
    families.map((each) => host.output("ip", [each, "route", "show", "default"])),
  );
  return [...outputs.join("\n").matchAll(/^default via (\S+)(?!.* proto (?!static|boot)) /gm)].map(
    ([, gateway = ""]) => gateway,
  );
}
