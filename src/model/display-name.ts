/** Only a thing that the config gives a display name has the key. */
export interface Nameable {
  display_name?: string;
}

export function withDisplayName<Thing>(thing: Thing, name: string | null | undefined): Thing & Nameable {
  return (name ? { ...thing, display_name: name } : thing) as Thing & Nameable;
}

/** `Photos (/data)`. An alert gives both, so that `why` and `snooze` find it by either. */
export function bothNames({ display_name }: Nameable, real: string): string {
  return display_name && display_name !== real ? `${display_name} (${real})` : real;
}
