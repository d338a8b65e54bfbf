export type ManagerName = "apt" | "dnf" | "pacman" | "apk";

export interface Updates {
  manager: ManagerName;
  pending: number;
  /** Null where the package manager does not tell them apart. */
  security: number | null;
  /** When the host last got new package lists. */
  lists_changed_at: string | null;
}
