export interface Cpu {
  model: string | null;
  /** Logical CPUs that are online. */
  cores: number | null;
  frequency_mhz: number | null;
}

export interface Memory {
  total_bytes: number | null;
  used_bytes: number | null;
  available_bytes: number | null;
  /** Unused even by caches. */
  free_bytes: number | null;
  /** The figures are a container's limit and usage, not the machine's. */
  container_limit: boolean;
}

export interface Swap {
  total_bytes: number | null;
  used_bytes: number | null;
}

export interface GeneralInfo {
  hostname: string | null;
  os: string | null;
  kernel: string | null;
  uptime_seconds: number | null;
  load: (number | null)[];
  cpu: Cpu;
  memory: Memory;
  swap: Swap;
}

export const LOAD_MINUTES = [1, 5, 15];
