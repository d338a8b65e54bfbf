// The addresses and names in the files that set the network up at boot.

import { NeedsRoot, orNull } from "../../host/errors.ts";
import type { Host } from "../../host/host.ts";

const MAX_BYTES = 1024 * 1024;
const MOST_FILES = 1000;

/** Those of ifupdown, networkd, NetworkManager, netplan and ifcfg, by directory. */
const MANAGERS: Record<string, RegExp> = {
  "/etc/network": /^interfaces$/,
  "/etc/network/interfaces.d": /[^~]$/,
  "/etc/systemd/network": /\.(?:network|netdev|conf|d)$/,
  "/etc/NetworkManager/system-connections": /[^~]$/,
  "/etc/netplan": /\.yaml$/,
  "/etc/sysconfig/network-scripts": /^(?:ifcfg|route6?)-/,
  "/etc/sysconfig/network": /^(?:ifcfg-|ifroute-|routes$)/,
};

/** Other places from which an address comes back. dhclient's route looks like one made by hand, but for its lease. */
const OTHERS: Record<string, RegExp> = {
  "/etc": /^(?:rc\.local|dhcpcd\.conf)$/,
  "/etc/network/if-up.d": /./,
  "/etc/NetworkManager/dispatcher.d": /./,
  "/etc/keepalived": /\.conf$|^conf\.d$/,
  "/etc/frr": /\.conf$/,
  "/etc/systemd/system": /\.service$/,
  "/usr/lib/systemd/network": /\.(?:network|netdev)$/,
  "/var/lib/dhcp": /\.leases$/,
  "/proc": /^cmdline$/,
};

function textsIn(host: Host, places: Record<string, RegExp>): string[] {
  const { files } = host;
  const read = (path: string, mayDescend: boolean): string[] => {
    const stats = host.mayHang(path) ? null : files.stat(path);
    if (stats?.isDirectory() && mayDescend)
      return files.list(path).flatMap((name) => read(`${path}/${name}`, false));
    if (!stats?.isFile()) return [];
    const text = files.read(path, MAX_BYTES);
    if (text === null) throw host.uid === 0 ? new Error(`${path} cannot be read`) : new NeedsRoot();
    return [text.replace(/^\s*;.*|(?:^|\s)#.*/gm, "")];
  };
  return Object.entries(places).flatMap(([directory, pattern]) =>
    (host.mayHang(directory) ? [] : files.list(directory))
      .filter((name) => pattern.test(name))
      .slice(0, MOST_FILES)
      .flatMap((name) => read(`${directory}/${name}`, true)),
  );
}

/** ifupdown leaves an interface alone unless a line outside its own stanzas names it, as `auto` does. */
function withoutIdleStanzas(text: string): string {
  const stanzas = text.split(/^(?=[ \t]*(?:iface|auto|allow-\w+|mapping|source\S*)[ \t])/m);
  const nameOf = (stanza: string) => /^\s*iface\s+(\S+)/.exec(stanza)?.[1];
  const isNamed = (name: string) =>
    stanzas.some((stanza) => nameOf(stanza) !== name && stanza.split(/[\s=]+/).includes(name));
  return stanzas.filter((stanza) => nameOf(stanza) === undefined || isNamed(nameOf(stanza) ?? "")).join("");
}

/** An IPv6 address can be written in many ways. */
function canonical(word: string): string {
  return (word.includes(":") && orNull(() => new URL(`http://[${word}]`).hostname)) || word;
}

export interface NetworkConfig {
  /** Whether a manager that we know sets up more than the loopback. */
  isKnown: boolean;
  mentions(word: string): boolean;
}

export function readNetworkConfig(host: Host): NetworkConfig {
  const managed = textsIn(host, MANAGERS)
    .filter((text) => !/^autoconnect=false|^ONBOOT=["']?no/m.test(text))
    .map((text) => `${text}\n`);
  const isIfupdown = (text: string) => /^\s*(?:iface|auto|allow-\w+)\s/m.test(text);
  const texts = [
    withoutIdleStanzas(managed.filter(isIfupdown).join("")),
    ...managed.filter((text) => !isIfupdown(text)),
    ...textsIn(host, OTHERS),
  ].join("\n");
  // The kernel's ip= separates its fields with colons.
  const words = new Set([
    ...(texts.match(/[\w.:-]+/g) ?? []).map(canonical),
    ...(texts.match(/[\w.-]+/g) ?? []),
  ]);
  return {
    isKnown: managed.some((text) =>
      /^\s*(?:iface (?!lo\b)|\[(?:Match|connection)\]|network:|BOOTPROTO=)/m.test(text),
    ),
    mentions: (word) => words.has(canonical(word)),
  };
}
