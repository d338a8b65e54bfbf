import type { SectionContext } from "../../model/source.ts";
import { type Block, moreNote, note, worstItems } from "../../render/blocks.ts";
import { levelText } from "../../render/levels.ts";
import type { Content } from "../../render/text.ts";
import { workingAddresses } from "./alerts.ts";
import type { Interface } from "./collect.ts";
import type { NetworkOptions } from "./options.ts";

type Context = SectionContext<NetworkOptions>;

const MOST_ADDRESSES_OF_A_KIND = 2;

function badness(each: Interface): number {
  return workingAddresses(each) === 0 ? 1 : 0;
}

export function addressText(each: Interface, { options, display }: Context): Content {
  const { state, ipv4, ipv6 } = each;
  const shown = [
    ...ipv4.slice(0, MOST_ADDRESSES_OF_A_KIND),
    ...ipv6.slice(0, ipv4.length > 0 ? 1 : MOST_ADDRESSES_OF_A_KIND),
  ];
  const hidden = ipv4.length + ipv6.length - shown.length;
  const list = shown.join(", ") + (hidden > 0 ? ` (+${hidden})` : "");
  const text =
    state === "down" || state === "missing" ? [state, list].filter(Boolean).join(", ") : list || "no address";
  return levelText(text, options, workingAddresses(each), display.color);
}

export function isWorthShowing(interfaces: Interface[]): boolean {
  return interfaces.length > 0;
}

export function view(interfaces: Interface[], context: Context): Block[] {
  if (interfaces.length === 0) return [note("no interface has an address")];
  const { shown, hidden } = worstItems(interfaces, context.options.max_rows, badness);
  const rows = shown.map((each) => ({
    key: each.name,
    icon: "\uf0e8",
    value: addressText(each, context),
  }));
  return [{ kind: "rows", rows }, ...moreNote(hidden)];
}
