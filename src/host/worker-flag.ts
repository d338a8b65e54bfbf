/** Not for users: with this as its first argument, the program does one task for a parent of its own kind. */
export const WORKER_FLAG = "--worker";
