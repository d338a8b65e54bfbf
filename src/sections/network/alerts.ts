import { type Finding, levelFinding } from "../../model/finding.ts";
import { counted } from "../../render/units.ts";
import { shellWord } from "../../util/shell.ts";
import type { Interface } from "./collect.ts";
import type { NetworkOptions } from "./options.ts";

export function workingAddresses({ state, ipv4, ipv6 }: Interface): number {
  return state === "down" ? 0 : ipv4.length + ipv6.length;
}

/** A spare port may well be unplugged, so only interfaces that the config names alert. */
export function alerts(interfaces: Interface[], options: NetworkOptions): Finding[] {
  return (options.interfaces ? interfaces : []).flatMap((each) => {
    const count = workingAddresses(each);
    const has = count === 0 ? "has no address" : `has ${counted(count, "address", "addresses")}`;
    const predicate = each.state === "down" || each.state === "missing" ? `is ${each.state}` : has;
    return levelFinding(`interface:${each.name}`, options, count, () => ({
      message: `interface ${each.name} ${predicate}`,
      detail: each.state === "up" && count === 0 ? "its link is up" : null,
      next: each.state === "missing" ? "ip -brief link" : `ip address show dev ${shellWord(each.name)}`,
    }));
  });
}
