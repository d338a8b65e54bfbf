import type { Kind } from "../model/kinds.ts";
import type { Explainer } from "./explainer.ts";
import { MACHINE_EXPLAINERS } from "./machine/index.ts";
import { NETWORK_EXPLAINERS } from "./network/index.ts";
import { SERVICES_EXPLAINERS } from "./services/index.ts";
import { STORAGE_EXPLAINERS } from "./storage/index.ts";
import { UPKEEP_EXPLAINERS } from "./upkeep/index.ts";

export const EXPLAINERS = [
  ...SERVICES_EXPLAINERS,
  ...STORAGE_EXPLAINERS,
  ...MACHINE_EXPLAINERS,
  ...NETWORK_EXPLAINERS,
  ...UPKEEP_EXPLAINERS,
];

export async function loadExplainer(kind: Kind): Promise<Explainer> {
  const entry = EXPLAINERS.find(({ kinds }) => kinds.includes(kind));
  if (!entry) throw new Error(`nothing explains alerts of the kind ${kind}`);
  return (await entry.load()).explain;
}
