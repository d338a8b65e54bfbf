/** A process, or a unit. */
export interface Consumer {
  name: string;
  pid: number | null;
  user: string | null;
  /** Resident memory. */
  memory_bytes: number | null;
  memory_ratio: number | null;
  /** 1 is one core, kept busy. */
  cpu_cores: number | null;
}

export interface Processes {
  count: number;
  /** The largest, then the busiest of the others. */
  top: Consumer[];
  zombies: number;
  /** The process that has left the most zombies. */
  zombie_parent: { pid: number; name: string } | null;
}
