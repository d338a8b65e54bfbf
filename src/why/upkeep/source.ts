import { aptSources } from "../../probes/upkeep/packages/apt-sources.ts";
import { sourceEnd } from "../../probes/upkeep/packages/source-ends.ts";
import { isoTime } from "../../render/time.ts";
import type { Explainer } from "../explainer.ts";
import { when } from "../steps.ts";

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject } = inquiry;
  for (const source of aptSources(host.files).filter(({ name }) => name === subject)) {
    const { validUntil, key } = await sourceEnd(host, source);
    notes.say(`The source is defined in ${source.definedIn}.`, { file: source.definedIn });
    if (validUntil !== null)
      notes.say(`Its stored release file is valid until ${when(inquiry, validUntil)}.`, {
        valid_until: isoTime(validUntil),
      });
    if (key)
      notes.say(`Its key ${key.id}, in ${key.keyring}, is valid until ${when(inquiry, key.expiresAt)}.`, {
        key: key.id,
        keyring: key.keyring,
      });
  }
};
