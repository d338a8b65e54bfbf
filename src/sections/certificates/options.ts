import { levelFields } from "../../config/level-option.ts";
import { DAYS_LEFT } from "../../config/measures.ts";
import { object } from "../../config/object-option.ts";
import { list, text, type ValueOf } from "../../config/option.ts";
import { maxRows, optionalFlag, SHARED_OPTIONS } from "../section-options.ts";

export const USUAL_PATH = "/etc/letsencrypt/live/*/cert.pem";

export const USUAL_WARNING_DAYS = 21;

export const certificatesOptions = object(
  "TLS certificates. The section is a ConditionalColour itself, compared in days left.",
  {
    optional: optionalFlag("a certificate needs attention"),
    paths: list("PEM or DER files; *, ?, [abc], {a,b} and ** match as in a shell.", text(""), [USUAL_PATH]),
    ...levelFields(DAYS_LEFT, "Red", [
      { min: 7, colour: "Yellow", severity: null },
      { min: USUAL_WARNING_DAYS, colour: "Green", severity: null },
    ]),
    max_rows: maxRows(12),
    ...SHARED_OPTIONS,
  },
);

export type CertificatesOptions = ValueOf<typeof certificatesOptions>;
