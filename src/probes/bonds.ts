import type { SystemFiles } from "../host/files.ts";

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
