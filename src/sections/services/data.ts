export interface Service {
  /** As the config writes it. */
  name: string;
  /** systemd's own name for the unit, which differs for an alias. */
  unit: string;
  load_state: string | null;
  active_state: string | null;
  sub_state: string | null;
  memory_bytes: number | null;
  /** The socket, timer or path that will start this inactive unit. */
  waiting_on: string | null;
  user: boolean;
  /** Why the states are unknown. */
  reason: string | null;
}

/** A unit whose file was removed while it ran or failed is still there to be reported. */
export function isNotInstalled(service: Service): boolean {
  return service.load_state === "not-found" && service.active_state === "inactive";
}

/** A unit that crashes and is restarted for ever never reaches "failed". */
export function isRestarting(service: Service): boolean {
  return service.sub_state?.startsWith("auto-restart") ?? false;
}
