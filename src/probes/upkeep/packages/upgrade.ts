export interface Upgrade {
  name: string;
  /** Null where the package manager does not print it. */
  installed: string | null;
  available: string;
  /** Null where nothing on the host says which updates are for security. */
  security: boolean | null;
}

/** What a package manager says. */
export interface Answer {
  upgrades: Upgrade[];
  /** Whether the host has a source that marks security updates. */
  hasSecurityData: boolean;
  /** The number of packages that are half installed or half removed. */
  unfinished?: number;
}

export const LARGE_OUTPUT = { maxBytes: 16 * 1024 * 1024 };
