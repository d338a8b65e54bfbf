import type { Host } from "../../host/host.ts";
import type { Finding } from "../../model/finding.ts";
import { type TestResult, testIfChanged } from "../../probes/network/config-test.ts";
import { sudoersTest } from "../../probes/network/sudoers-test.ts";
import type { Previous } from "../check.ts";

export const section = "network";

export function collect(host: Host, previous: Previous<TestResult>): Promise<TestResult> {
  return testIfChanged(host, sudoersTest(host), previous?.data);
}

export function confirm(host: Host, stored: TestResult): Promise<TestResult> {
  return testIfChanged(host, sudoersTest(host), stored);
}

export function alerts({ hasFailed }: Pick<TestResult, "hasFailed">): Finding[] {
  if (!hasFailed) return [];
  return [
    {
      id: "lockout:sudoers",
      severity: "critical",
      message: "sudoers does not parse, so sudo may refuse you",
      detail: "sudo skips a bad line, or before 1.9.3 refuses everyone",
      next: "visudo -c",
    },
  ];
}
