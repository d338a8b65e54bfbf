import type { Host } from "../../../host/host.ts";
import { kernelRelease } from "../../machine/system.ts";
import { type Choice, readBootFile } from "./entries.ts";

const ROOTS = ["/boot/firmware", "/boot"];
/** The image that the firmware loads unless told otherwise, by the ending of the running kernel's release. */
const IMAGES = new Map([
  ["2712", "kernel_2712.img"],
  ["v8", "kernel8.img"],
  ["v7l", "kernel7l.img"],
  ["v7", "kernel7.img"],
  ["v6", "kernel.img"],
]);

export function raspberryPiChoice(host: Host): Choice | null {
  for (const root of ROOTS) {
    const config = readBootFile(host, `${root}/config.txt`);
    if (config === null) continue;
    let name = IMAGES.get(/-(\w+)\+?$/.exec(kernelRelease(host) ?? "")?.[1] ?? "");
    for (const part of config.split(/^(?=\[)/m)) {
      const stated = [...part.matchAll(/^kernel=(\S+)/gm)].at(-1)?.[1];
      // Whether a section such as [pi4] applies is for the firmware to say.
      if (/^os_prefix=/m.test(part) || (stated && /^\[(?!all\])/.test(part))) return null;
      name = stated ?? name;
    }
    return name ? { title: name, id: name, image: `/${name}`, initramfs: [], roots: [root] } : null;
  }
  return null;
}
