import { existsSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { type Account, localUsers } from "./accounts.ts";
import type { Bus } from "./bus.ts";
import { type BusKind, busSocketPath } from "./bus-address.ts";
import { Deadline } from "./deadline.ts";
import { Absent, orNull, TimedOut } from "./errors.ts";
import { SystemFiles } from "./files.ts";
import { Frames } from "./frames.ts";
import { MountTable, parseMountinfo } from "./mounts.ts";
import { rememberingInspect } from "./path-walk.ts";
import { cacheDirectory, type Environment } from "./private-directory.ts";
import type { RunOptions, RunResult } from "./run.ts";
import { SearchPath } from "./search-path.ts";
import { StuckChildren } from "./stuck-children.ts";
import { whoElseCanChange } from "./trust.ts";

export interface HostSettings {
  env: Environment;
  timeoutMs: number;
  /** The command line that starts this program again. */
  self: string[];
  uid?: number;
  now?: () => number;
  frames?: Frames;
  configSource?: ConfigSource | null;
}

export interface ConfigSource {
  path: string;
  /** How a user other than root could have changed it. */
  flaw: string | null;
}

/** The machine, for the length of one collection. Sections read files and run programs only through it. */
export class Host {
  readonly env: Environment;
  readonly self: string[];
  readonly platform: string;
  readonly uid: number;
  readonly now: () => number;
  readonly files: SystemFiles;
  readonly frames: Frames;
  deadline: Deadline;
  /** Null for the built-in config. */
  configSource: ConfigSource | null;
  private readonly remembered = new Map<unknown, unknown>();
  private readonly buses: Bus[] = [];
  private readonly inspect = rememberingInspect();
  private isClosed = false;

  constructor(settings: HostSettings) {
    this.env = settings.env;
    this.self = settings.self;
    this.platform = settings.env.SYSSTATUS_PLATFORM ?? process.platform;
    this.uid = settings.uid ?? process.geteuid?.() ?? -1;
    this.now = settings.now ?? clockOf(settings.env);
    this.files = new SystemFiles(settings.env.SYSSTATUS_ROOT?.replace(/\/+$/, "") ?? "");
    this.frames = settings.frames ?? new Frames();
    this.configSource = settings.configSource ?? null;
    this.deadline = new Deadline(settings.timeoutMs);
  }

  /** Starts the clock again, once the config has said how long there is. */
  resetDeadline(timeoutMs: number): void {
    this.deadline.expire();
    this.deadline = new Deadline(timeoutMs);
    // A connection ends with its deadline, so whoever asks next needs a new one.
    for (const kind of ["system", "user"] satisfies BusKind[]) this.remembered.delete(`${kind} bus`);
  }

  /** Computes a value once per collection, however many sections ask for it. */
  once<Value>(key: unknown, compute: () => Value): Value {
    if (!this.remembered.has(key)) this.remembered.set(key, compute());
    return this.remembered.get(key) as Value;
  }

  get mounts(): MountTable {
    return this.once(
      MountTable,
      () => new MountTable(parseMountinfo(this.files.read("/proc/self/mountinfo") ?? "")),
    );
  }

  get accounts(): Account[] {
    return this.once(localUsers, () => localUsers(this.files));
  }

  get account(): Account | undefined {
    return this.accounts.find(({ uid }) => uid === this.uid);
  }

  get home(): string | null {
    return this.env.HOME || this.account?.home || null;
  }

  /** Where the user's commands run: our own directory, unless that is gone or could hang. */
  get workingDirectory(): string {
    const directory = orNull(() => process.cwd());
    return directory && !this.mounts.isBehindBlockingMount(directory) ? directory : "/";
  }

  get cacheDirectory(): string | null {
    return this.once(cacheDirectory, () => cacheDirectory(this.env, this.uid));
  }

  /** Whether a look at one of the system's files could hang, since it or a link on the way leads to a network mount. */
  mayHang(path: string): boolean {
    const { mounts, files } = this;
    return mounts.isBehindBlockingMount(path) || mounts.blockingMountOn(files.locate(path)) !== null;
  }

  /** Why root must not run or load `path`; null if it may, and for every other user. */
  distrust(path: string): string | null {
    if (this.uid !== 0) return null;
    const mount = this.mounts.blockingMountOn(path);
    return mount ? `${mount} is a network or FUSE mount` : whoElseCanChange(path, 0, this.inspect);
  }

  requireTrusted(path: string): void {
    const flaw = this.distrust(path);
    if (flaw) throw new Error(refusal(path, flaw));
  }

  /** Why root must not run or read what the config names; null if it may. */
  configRefusal(): string | null {
    return this.configSource?.flaw ? refusal(this.configSource.path, this.configSource.flaw) : null;
  }

  requireTrustedConfig(): void {
    const reason = this.configRefusal();
    if (reason) throw new Error(reason);
  }

  /** A path from the config: `~/` is the home directory, and a relative one starts at the config's own. */
  besideConfig(path: string): string {
    if (path.startsWith("~/") && this.home) return this.home + path.slice(1);
    return resolve(dirname(this.configSource?.path ?? "."), path);
  }

  private get searchPath(): SearchPath {
    const isTrusted = (path: string) => !this.distrust(path);
    return this.once(SearchPath, () => new SearchPath(this.env.PATH, this.files, this.mounts, isTrusted));
  }

  /** Where a program is. Root passes over any that another user could replace. */
  findProgram(name: string): string | null {
    return this.once(`program ${name}`, () => this.searchPath.find(name));
  }

  /** The file behind a name or an absolute path. */
  requireProgram(program: string): string {
    const file = program.startsWith("/") ? program : this.findProgram(program);
    if (!file) throw new Error(`${program} is not installed`);
    return file;
  }

  /** Runs a program by name or absolute path. Throws if it is missing or cannot start. */
  async run(program: string, args: string[], options: RunOptions = {}): Promise<RunResult> {
    const file = this.requireProgram(program);
    const { run, NOT_STARTED } = await import("./run.ts");
    const stuck = this.once(StuckChildren, () => new StuckChildren(this.cacheDirectory));
    const command = [file, ...args, options.input ?? ""];
    if (this.deadline.expired || this.deadline.remainingMs() === 0 || stuck.has(command)) return NOT_STARTED;
    const result = await run(
      file,
      args,
      { ...options, env: { PATH: this.childPath, ...options.env } },
      this.deadline,
    );
    if (result.outcome === "timeout" && result.pid !== null && !this.isClosed) stuck.add(command, result.pid);
    return result;
  }

  /** A program's output. Throws, with the program's own error message, unless it succeeds in time. */
  async output(program: string, args: string[], options?: RunOptions): Promise<string> {
    const result = await this.run(program, args, options);
    if (result.exitCode !== 0) throw runFailure(program, result);
    return result.stdout;
  }

  /** For a child that needs our whole environment. Its PATH is still the checked one. */
  get inheritedEnv(): Environment {
    return { ...this.env, PATH: this.childPath };
  }

  get childPath(): string {
    return this.once("child PATH", () => this.searchPath.forChildren());
  }

  bus(kind: BusKind): Promise<Bus> {
    return this.once(`${kind} bus`, async () => {
      const socket = busSocketPath(kind, this.env, this.files, this.uid);
      if (!existsSync(socket)) throw new Absent(`there is no ${kind} bus at ${socket}`);
      const { Bus } = await import("./bus.ts");
      const bus = new Bus(`the ${kind} bus`, socket, this.deadline);
      this.buses.push(bus);
      return bus;
    });
  }

  /** Ends whatever is still running or connected. */
  close(): void {
    this.isClosed = true;
    this.deadline.expire();
    for (const bus of this.buses) bus.close();
  }
}

/** A test machine (SYSSTATUS_ROOT) may stop the clock, so that its banner is always the same. */
function clockOf({ SYSSTATUS_ROOT, SYSSTATUS_NOW }: Environment): () => number {
  const fixed = SYSSTATUS_ROOT && SYSSTATUS_NOW ? Date.parse(SYSSTATUS_NOW) : Number.NaN;
  return Number.isNaN(fixed) ? Date.now : () => fixed;
}

function refusal(path: string, flaw: string): string {
  return flaw.startsWith(`${path} `)
    ? `refused for root: ${flaw}`
    : `refused for root: ${path} is unsafe, as ${flaw}`;
}

export function runFailure(program: string, result: RunResult): Error {
  if (result.outcome === "timeout") return new TimedOut(`${program} did not finish in time`);
  if (result.outcome === "overflowed") return new Error(`${program} printed too much`);
  const complaint = result.stderr.trim().split("\n")[0];
  const ending = result.exitCode === null ? "was killed" : `exited with code ${result.exitCode}`;
  return new Error(complaint || `${program} ${ending}`);
}

export function requireLinux(host: Host): void {
  if (host.platform !== "linux") throw new Absent("this section needs Linux");
}

export function isSystemdRunning(host: Host): boolean {
  return host.files.exists("/run/systemd/system");
}
