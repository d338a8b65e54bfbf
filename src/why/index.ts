import type { Kind } from "../model/kinds.ts";
import type { Explainer } from "./explainer.ts";

type Loader = () => Promise<{ explain: Explainer }>;

/** The explainer of each kind of alert, in the order of `KINDS`. */
export const EXPLAINERS: Partial<Record<Kind, Loader>> = {
  disk: () => import("./space.ts"),
  inodes: () => import("./space.ts"),
  unit: () => import("./unit.ts"),
  "user-unit": () => import("./unit.ts"),
  pressure: () => import("./memory.ts"),
  memory: () => import("./memory.ts"),
  swap: () => import("./memory.ts"),
  "unit-memory": () => import("./process.ts"),
  forecast: () => import("./space.ts"),
  process: () => import("./process.ts"),
  load: () => import("./load.ts"),
  zombies: () => import("./zombies.ts"),
};
