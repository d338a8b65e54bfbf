import type { Check } from "./check.ts";
import { MACHINE_CHECKS } from "./machine/index.ts";
import { NETWORK_CHECKS } from "./network/index.ts";
import { SERVICES_CHECKS } from "./services/index.ts";
import { STORAGE_CHECKS } from "./storage/index.ts";
import { UPKEEP_CHECKS } from "./upkeep/index.ts";

export const CHECKS_BY_SUBJECT = {
  services: SERVICES_CHECKS,
  storage: STORAGE_CHECKS,
  machine: MACHINE_CHECKS,
  network: NETWORK_CHECKS,
  upkeep: UPKEEP_CHECKS,
};

/** Every check, by its key under "alerts". */
export const CHECKS: Record<string, Check> = Object.assign({}, ...Object.values(CHECKS_BY_SUBJECT));
