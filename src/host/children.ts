import { waitAtMost } from "./deadline.ts";
import { orNull } from "./errors.ts";

/** A child stuck in the kernel cannot be reaped, so the wait for it is short. */
const REAP_WAIT_MS = 40;

/** How long a pipe may stay open after the child has gone, held by something that left its group. */
export const DRAIN_MS = 50;

const running = new Map<number, Promise<unknown>>();

/** Each child leads a process group of its own, so this reaches whatever it started too. */
export function killGroup(pid: number): void {
  orNull(() => process.kill(-pid, "SIGKILL"));
}

export function trackChild(pid: number, exited: Promise<unknown>): void {
  running.set(pid, exited);
  exited.then(() => running.delete(pid));
}

export function killChildren(): void {
  for (const pid of running.keys()) killGroup(pid);
}

export async function killAndReapChildren(): Promise<void> {
  killChildren();
  if (running.size > 0) await waitAtMost(REAP_WAIT_MS, Promise.all(running.values()));
}
