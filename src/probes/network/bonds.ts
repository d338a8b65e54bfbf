import type { SystemFiles } from "../../host/files.ts";
import { finiteOrNull } from "../../util/numbers.ts";

interface Link {
  name: string;
  isUp: boolean;
  /** The switch has not answered LACP for a minute. Only root is told. */
  lacksPartner: boolean;
}

export interface Bond {
  name: string;
  links: Link[];
}

/** The files in /sys take the network's global lock, and these do not. */
const BONDS = "/proc/net/bonding";
const IFF_UP = 1;

/** A link that stands by for a second switch can be churned too, but knows its partner. */
const NO_PARTNER =
  /^Partner Churn State: churned$.*^details partner.*system mac address: 00:00:00:00:00:00$/ms;

export interface LinkHistory {
  name: string;
  /** How often it has gone down since it joined. */
  failures: number | null;
  /** Its own address, which is printed on the card. */
  address: string | null;
}

export function readBondHistory(
  files: SystemFiles,
  bond: string,
): { mode: string | null; active: string | null; links: LinkHistory[] } {
  const [head = "", ...links] = (files.read(`${BONDS}/${bond}`) ?? "").split(/^(?=Slave Interface: )/m);
  const field = (text: string, label: string) => new RegExp(`^${label}: (.+)$`, "m").exec(text)?.[1] ?? null;
  return {
    mode: field(head, "Bonding Mode"),
    active: field(head, "Currently Active Slave"),
    links: links.map((text) => ({
      name: field(text, "Slave Interface") ?? "",
      failures: finiteOrNull(field(text, "Link Failure Count")),
      address: field(text, "Permanent HW addr"),
    })),
  };
}

function parseLink(text: string): Link[] {
  const [, name, status] = /^Slave Interface: (.+)\nMII Status: (.+)$/m.exec(text) ?? [];
  return name ? [{ name, isUp: status === "up", lacksPartner: NO_PARTNER.test(text) }] : [];
}

/** The bonds that have not been switched off. */
export function readBonds(files: SystemFiles): Bond[] {
  return files
    .list(BONDS)
    .filter((name) => (files.readNumber(`/sys/class/net/${name}/flags`) ?? IFF_UP) & IFF_UP)
    .map((name) => {
      const text = files.read(`${BONDS}/${name}`);
      if (text === null) throw new Error(`${BONDS}/${name} cannot be read`);
      return { name, links: text.split(/^(?=Slave Interface: )/m).flatMap(parseLink) };
    });
}
