import type { SystemFiles } from "../host/files.ts";

export interface Bond {
  name: string;
  links: { name: string; isUp: boolean }[];
}

/** The files in /sys take the network's global lock, and these do not. */
const BONDS = "/proc/net/bonding";
const IFF_UP = 1;

/** The bonds that have not been switched off. */
export function readBonds(files: SystemFiles): Bond[] {
  return files
    .list(BONDS)
    .filter((name) => (files.readNumber(`/sys/class/net/${name}/flags`) ?? IFF_UP) & IFF_UP)
    .map((name) => {
      const text = files.read(`${BONDS}/${name}`);
      if (text === null) throw new Error(`${BONDS}/${name} cannot be read`);
      const links = [...text.matchAll(/^Slave Interface: (.+)\nMII Status: (.+)$/gm)];
      return { name, links: links.map(([, link = "", status]) => ({ name: link, isUp: status === "up" })) };
    });
}
