export const HEALTH_STATES = ["healthy", "unhealthy", "starting"] as const;

export interface Container {
  id: string;
  name: string;
  /** Its Compose project. */
  project: string | null;
  /** Where that project was started, if Compose says. */
  directory?: string;
  image: string | null;
  engine: "docker" | "podman";
  /** `running`, `exited`, `restarting` and so on. */
  state: string;
  /** As `docker ps` prints it. */
  status: string;
  health: (typeof HEALTH_STATES)[number] | null;
  exit_code: number | null;
  /** It ended two weeks ago or more, or a later task has taken its place. */
  outdated: boolean;
  /** This and what follows are looked up only where the status leaves doubt. */
  out_of_memory: boolean | null;
  restarts: number | null;
  /** Why it could not start. */
  error: string | null;
}

export interface Containers {
  containers: Container[];
  /** What could not be found out, such as the containers of one engine of two. */
  errors: string[];
  /** When Podman's command listed its containers, if that was a while ago. */
  podman_listed_at?: string;
}

/** Success, and the signals with which a container is stopped on purpose. */
const CLEAN_EXITS = [0, 130, 137, 143];

const CRASH_LOOP_RESTARTS = 3;

/** Between its crashes a container is "Up 2 seconds", and Podman never calls it restarting. */
export function isJustStarted({ state, status }: Container): boolean {
  return state === "stopped" || /^Up (?:Less than a second|\d+ seconds?)/.test(status);
}

/** The grade for the level table, and the end of a sentence; null for a container that was simply stopped, or is outdated. */
export function conditionOf(container: Container): [grade: number, predicate: string] | null {
  const { state, health, exit_code } = container;
  if (container.outdated) return null;
  if (health === "unhealthy") return [2, "is unhealthy"];
  if (container.out_of_memory && state !== "running") return [2, "ran out of memory"];
  if (
    state === "restarting" ||
    (isJustStarted(container) && (container.restarts ?? 0) >= CRASH_LOOP_RESTARTS)
  )
    return [1, "keeps restarting"];
  if (state === "running") return [0, "is running"];
  if (state === "dead") return [2, "is dead"];
  if (state === "created" && container.error !== null) return [1, "could not start"];
  return exit_code === null || CLEAN_EXITS.includes(exit_code) ? null : [1, `exited with code ${exit_code}`];
}
