import { elapsedMs } from "../host/deadline.ts";
import { Host, type HostSettings } from "../host/host.ts";
import type { Environment } from "../host/private-directory.ts";
import type { Arguments } from "./arguments.ts";
import { Output } from "./output.ts";

/** One run of the program: what each command is handed. */
export class Session {
  readonly output: Output;
  /** What this run has used, which tells the code cache whether it covers the run. */
  readonly features: string[] = [];

  constructor(
    readonly args: Arguments,
    readonly env: Environment,
    private readonly self: string[],
  ) {
    this.output = new Output(args, env);
  }

  openHost(timeoutMs: number, settings: Partial<HostSettings> = {}): Host {
    return new Host({ env: this.env, self: this.self, timeoutMs, ...settings });
  }
}

/** The deadline counts from the start of the process, but a slow start leaves the sections half of it. */
export function timeLeft(timeoutMs: number): number {
  return Math.max(timeoutMs - elapsedMs(), timeoutMs / 2);
}
