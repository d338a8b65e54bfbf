import { defineFields } from "../field-set.ts";
import type { Interface } from "./collect.ts";
import type { NetworkOptions } from "./options.ts";
import { addressText } from "./view.ts";

const first = (addresses: string[]) => addresses[0]?.replace(/\/\d+$/, "");

export const fields = defineFields<NetworkOptions, Interface[], Interface>({
  items: (interfaces) => interfaces,
  namesOf: ({ name }) => [name],
  including: (options, name) => ({ ...options, interfaces: [name] }),
  fields: {
    name: ["The interface", ({ name }) => name],
    addresses: ["Its addresses, in colour", addressText],
    ipv4: ["Its first IPv4 address", ({ ipv4 }) => first(ipv4)],
    ipv6: ["Its first IPv6 address", ({ ipv6 }) => first(ipv6)],
    state: ["up, down or missing", ({ state }) => state],
  },
});
