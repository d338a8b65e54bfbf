import { expect, test } from "vitest";
import { matchingAlerts } from "../../src/model/matching.ts";

const ALERTS = [
  { id: "disk:/var", message: "/var is 93% full" },
  { id: "disk:/var/log", message: "/var/log is 91% full" },
  { id: "unit:backup.service", message: "backup has failed" },
];

test.each([
  ["disk:/var", ["disk:/var"]],
  ["/var", ["disk:/var", "disk:/var/log"]],
  ["unit:", ["unit:backup.service"]],
  ["Has Failed", ["unit:backup.service"]],
  [".*", []],
])("%s names %j", (typed, ids) => {
  expect(matchingAlerts(ALERTS, typed).map(({ id }) => id)).toEqual(ids);
});
