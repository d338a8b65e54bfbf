import { levelFields } from "../../config/level-option.ts";
import { COUNT } from "../../config/measures.ts";
import { object } from "../../config/object-option.ts";
import { flag, list, nullable, text, type ValueOf } from "../../config/option.ts";
import { maxRows, optionalFlag, SHARED_OPTIONS } from "../section-options.ts";

export const networkOptions = object(
  "The addresses of the real interfaces. Its levels count an interface's working addresses, of which a link that is down has none.",
  {
    optional: optionalFlag("an interface has an address"),
    ...levelFields({ ...COUNT, worse: "low" }, "Yellow", [{ min: 1, colour: "default", severity: null }]),
    interfaces: nullable(
      list('Shows just these, and alerts if one does not work, such as ["eth0", "wg*"].', text("")),
    ),
    ipv6: flag("Shows IPv6 addresses too.", true),
    max_rows: maxRows(6),
    ...SHARED_OPTIONS,
  },
  { main: "interfaces" },
);

export type NetworkOptions = ValueOf<typeof networkOptions>;
