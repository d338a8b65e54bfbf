import type { Note } from "../draft.ts";
import type { Settings } from "../settings.ts";

/** A component in the shape that KDL gives it. TOML is brought into the same one. */
export interface Component {
  settings: Settings;
  /** Its services, filesystems and so on. They share the component's notes. */
  children: Settings[];
}

export interface MotdConfig {
  global: Settings;
  components: Component[];
  /** Notes on the file as a whole, and on `global`. */
  notes: Note[];
}

/** The key under which a KDL node's argument is kept. */
export const ARGUMENT = "argument";
