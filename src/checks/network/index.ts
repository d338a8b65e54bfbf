import { type Check, check } from "../check.ts";

export const NETWORK_CHECKS: Record<string, Check> = {
  bonding: check(
    "Reports that a link of a bond is down or, as only root can see, has no LACP partner; it is critical if all are down.",
    "`/proc/net/bonding`",
    () => import("./bonding.ts"),
  ),
};
