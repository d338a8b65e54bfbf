import fc from "fast-check";

fc.configureGlobal({ seed: 20260101, numRuns: 300 });
// Files that the tests make must not be group-writable, whatever the developer's umask.
process.umask(0o022);
