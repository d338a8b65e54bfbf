import { groupBy } from "../../util/lists.ts";
import { inventorySource } from "./inventory-source.ts";
import type { ObservedChange } from "./sampled-event.ts";
import type { Transition } from "./settle.ts";

/** An address or a route, which is either there or not. A link that is renamed is no change. */
interface Entry {
  state: "present";
  /** The link of an address, or "default route". */
  subject: string;
  /** Such as "eth0's address". Where one goes and another of the same subject and role comes, it has changed. */
  role: string;
  value: string;
}

function describe(transitions: Transition<Entry>[]): ObservedChange[] {
  const entries = transitions.flatMap(({ from, to, after, time }) => {
    const entry = to ?? from;
    return entry ? { ...entry, hasCome: to !== undefined, after, time } : [];
  });
  return [...groupBy(entries, ({ subject, role }) => `${subject} ${role}`).values()].flatMap((alike) => {
    const [came, went] = [alike.filter(({ hasCome }) => hasCome), alike.filter(({ hasCome }) => !hasCome)];
    const replaced = came.length === 1 && went.length === 1 ? went[0] : undefined;
    return (replaced ? came : alike).map(({ subject, role, value, hasCome, after, time }): ObservedChange => {
      const [action, message] = replaced
        ? ["changed", `${role} changed from ${replaced.value} to ${value}`]
        : hasCome
          ? ["added", `${role} ${value} is new`]
          : ["removed", `${role} ${value} is gone`];
      return { kind: "network", subject, action, message, after, time };
    });
  });
}

export const ADDRESSES = inventorySource(
  "addresses",
  "addresses",
  (all) =>
    all
      .filter(({ isPassing }) => !isPassing)
      .map(({ name, link }): [string, Entry] => [
        name,
        {
          state: "present",
          subject: link,
          role: `${link}'s ${name.includes(":") ? "IPv6 " : ""}address`,
          value: name,
        },
      ]),
  describe,
);

export const ROUTES = inventorySource(
  "routes",
  "default routes",
  (all) =>
    all.map(({ name, link, gateway }): [string, Entry] => {
      const role = name.startsWith("IPv6") ? "the IPv6 gateway" : "the gateway";
      return [name, { state: "present", subject: "default route", role, value: gateway ?? link }];
    }),
  describe,
);
