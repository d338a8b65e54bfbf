import { levelFields } from "../../config/level-option.ts";
import { DAYS_LEFT } from "../../config/measures.ts";
import { named, settingsWithTable, showOthers } from "../../config/named-option.ts";
import { object, splitOff } from "../../config/object-option.ts";
import { choice, rare, type ValueOf } from "../../config/option.ts";
import { USUAL_WARNING_DAYS } from "../../model/certificate.ts";
import { maxRows, optionalFlag, SHARED_OPTIONS } from "../section-options.ts";

export const USUAL_PATH = "/etc/letsencrypt/live/*/cert.pem";

const levels = levelFields(DAYS_LEFT, "Red", [
  { min: 7, colour: "Yellow", severity: null },
  { min: USUAL_WARNING_DAYS, colour: "Green", severity: null },
]);

const fields = object(
  "TLS certificates. Its levels count the days that are left.",
  {
    optional: optionalFlag("a certificate needs attention"),
    paths: named(
      "PEM or DER files; *, ?, [abc], {a,b} and ** match as in a shell.",
      settingsWithTable({}, object("", levels)),
      [USUAL_PATH],
    ),
    show_others: showOthers("certificates of Let's Encrypt", false),
    sort: rare(choice("The order of the rows.", "manual", ["manual", "alphabetical", "expiration"])),
    ...levels,
    max_rows: maxRows(12),
    ...SHARED_OPTIONS,
  },
  { main: "paths" },
);

export const certificatesOptions: typeof fields = {
  ...fields,
  read(node, problems, base) {
    // The usual path stays, but not as a named one, which would alert on a host that has nothing there.
    const givesPaths = node.type !== "object" || splitOff(node, "paths")[0];
    const addsToUsual = problems.merges && base.paths === fields.fallback.paths && givesPaths;
    return fields.read(node, problems, addsToUsual ? { ...base, paths: [], show_others: true } : base);
  },
};

export type CertificatesOptions = ValueOf<typeof certificatesOptions>;
