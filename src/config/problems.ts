export interface Problem {
  /** An error stops the config from being used. A warning fails only `--check`. */
  level: "error" | "warning";
  message: string;
  /** Where in the text the problem starts. */
  offset: number;
  length: number;
}

interface Place {
  offset: number;
  length: number;
}

const MOST_PER_LEVEL = 20;

/** Gathers what is wrong with a config, so that one run reports it all. */
export class Problems {
  readonly all: Problem[] = [];

  /** A message that is costly to word can be passed as a function. */
  add(level: Problem["level"], { offset, length }: Place, message: string | (() => string)): void {
    if (this.all.filter((problem) => problem.level === level).length >= MOST_PER_LEVEL) return;
    this.all.push({ level, offset, length, message: typeof message === "string" ? message : message() });
  }

  get errors(): Problem[] {
    return this.all.filter((problem) => problem.level === "error");
  }
}
