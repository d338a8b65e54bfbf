import type { ChangeSource } from "../source.ts";

/** Who may get in, and how the host is set up. */
export const SETUP_SOURCES: ChangeSource[] = [];
