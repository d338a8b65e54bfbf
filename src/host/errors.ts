/** Something did not answer before the deadline. The message says what. */
export class TimedOut extends Error {}

/** The host has no such thing, or not for this user. That is no fault. */
export class Absent extends Error {}

export const NEEDS_ROOT = "needs root";

/** The host has the thing, but only root may look. */
export class NeedsRoot extends Absent {
  constructor(reason = NEEDS_ROOT) {
    super(reason);
  }
}

/** The first result is still being made in the background. */
export class Pending extends Error {}

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && "code" in error ? String(error.code) : undefined;
}

const SYSTEM_ERRORS: Record<string, string> = {
  EACCES: "permission denied",
  EAGAIN: "out of processes or memory",
  ECONNREFUSED: "connection refused",
  ECONNRESET: "connection closed",
  EIO: "input/output error",
  EISDIR: "is a directory",
  ELOOP: "too many symbolic links",
  EMFILE: "too many open files",
  ENOENT: "no such file or directory",
  ENOMEM: "out of memory",
  ENOSPC: "no space left on device",
  ENOTDIR: "not a directory",
  EPERM: "operation not permitted",
  EPIPE: "connection closed",
  EROFS: "read-only file system",
};

/** The cause in a few words, without Node's codes and call names. */
export function describeError(error: unknown): string {
  return SYSTEM_ERRORS[errorCode(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}

/** Either we know that it takes root, or the system denied an attempt. */
export type Refusal = "needs-root" | "denied";

/** For a reason that exists only as text: another program's complaint, or a part of a section's JSON data. */
export function tellsOfRefusal(reason: string): boolean {
  return reason.includes(NEEDS_ROOT) || /permission denied|not permitted/i.test(reason);
}

export function refusalOf(error: unknown): Refusal | undefined {
  if (error instanceof NeedsRoot) return "needs-root";
  return tellsOfRefusal(describeError(error)) ? "denied" : undefined;
}

/** The result of `action`, or null if it throws. */
export function orNull<Result>(action: () => Result): Result | null {
  try {
    return action();
  } catch {
    return null;
  }
}
