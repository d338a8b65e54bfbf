// Set-up for the checks that read one of the kernel's counters.

import { HEALTHY, Machine } from "./machine.ts";
import { show } from "./sections.ts";

/** The banner of a healthy machine that has these files too. */
export const showWith = (files, alerts = {}) =>
  show(new Machine({ ...HEALTHY, ...files }).host(), { alerts, general_info: {} });

export const CONTAINER = { "/run/systemd/container": "lxc", "/sys/fs/cgroup/memory.max": "max" };
