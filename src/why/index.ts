import type { Kind } from "../model/kinds.ts";
import type { Explainer } from "./explainer.ts";

type Loader = () => Promise<{ explain: Explainer }>;

/** The explainer of each kind of alert, in the order of `KINDS`. */
export const EXPLAINERS: Partial<Record<Kind, Loader>> = {};
