import { defineConfig } from "vitest/config";

// Each file is one story on one machine, so the first failure ends it. The limits only end a real hang.
export default defineConfig({
  test: {
    include: [process.env.TESTVM_ZFS ? "test/on-vm/zfs/*.test.ts" : "test/on-vm/*.test.ts"],
    // A machine keeps one core busy.
    maxWorkers: 2,
    bail: 1,
    reporters: "verbose",
    testTimeout: 1_200_000,
    hookTimeout: 1_200_000,
  },
});
