import { wildcardMatcher } from "../util/wildcard.ts";
import type { Finding } from "./finding.ts";
import { KINDS } from "./kinds.ts";

/** Only a pattern that opens with a kind is tried on ids, so that `*service*` does not drop every unit. */
export async function ignoring(patterns: string[]): Promise<(finding: Finding) => boolean> {
  const forIds = patterns.filter((pattern) => KINDS.some((kind) => pattern.startsWith(`${kind}:`)));
  const [hasMessage, hasId] = await Promise.all([wildcardMatcher(patterns), wildcardMatcher(forIds)]);
  return ({ id, message }) => hasMessage(message) || hasId(id);
}
