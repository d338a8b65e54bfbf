/** Not for users: with this as its first argument, the program does one task for the sysstatus that started it. */
export const WORKER_FLAG = "--worker";
