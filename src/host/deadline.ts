import { TimedOut } from "./errors.ts";

/** Milliseconds since the process started, on a clock that never jumps. */
export function elapsedMs(): number {
  return process.uptime() * 1000;
}

/** The moment at which everything still waiting gives up. */
export class Deadline {
  private readonly listeners = new Set<() => void>();
  private readonly timer: NodeJS.Timeout;
  private readonly endsAt: number;
  expired = false;

  constructor(milliseconds: number) {
    this.endsAt = elapsedMs() + milliseconds;
    // The extra turn of the event loop lets answers that are already waiting be read first.
    this.timer = setTimeout(() => setImmediate(() => this.expire()), milliseconds);
  }

  remainingMs(): number {
    return Math.max(0, this.endsAt - elapsedMs());
  }

  /** Calls `listener` at the deadline, unless the returned function is called first. */
  onExpiry(listener: () => void): () => void {
    if (this.expired) queueMicrotask(listener);
    else this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  /** Settles as `work` does, or fails at the deadline with `complaint`. */
  limit<Result>(work: Promise<Result>, complaint: string): Promise<Result> {
    return new Promise((resolve, reject) => {
      const forget = this.onExpiry(() => reject(new TimedOut(complaint)));
      work.then(resolve, reject).finally(forget);
    });
  }

  expire(): void {
    clearTimeout(this.timer);
    this.expired = true;
    for (const listener of [...this.listeners]) listener();
    this.listeners.clear();
  }
}

export function sleep(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, Math.max(0, milliseconds)));
}

export function yieldToEventLoop(): Promise<void> {
  return new Promise((resolve) => setImmediate(resolve));
}

/** Waits for `work`, but no longer than `milliseconds`. */
export function waitAtMost(milliseconds: number, work: Promise<unknown>): Promise<void> {
  return new Promise((resolve) => {
    const timer = setTimeout(resolve, milliseconds);
    const finish = () => {
      clearTimeout(timer);
      resolve();
    };
    work.then(finish, finish);
  });
}
