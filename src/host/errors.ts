/** Something did not answer before the deadline. The message says what. */
export class TimedOut extends Error {}

/** The host has no such thing, or not for this user. That is no fault. */
export class Absent extends Error {}

/** The reason to give `Absent` where the host has the thing, but only root may look. */
export const NEEDS_ROOT = "needs root";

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

/** The result of `action`, or null if it throws. */
export function orNull<Result>(action: () => Result): Result | null {
  try {
    return action();
  } catch {
    return null;
  }
}
