import { expect, test } from "vitest";
import { fewInWords, inWords } from "../../src/checks/in-words.ts";
import { CHECKS } from "../../src/checks/index.ts";
import { format as nagios } from "../../src/formats/nagios.ts";
import { panels } from "../../src/sections/alerts/view.ts";
import { SECTIONS } from "../../src/sections/index.ts";
import { caveats } from "../../src/why/view.ts";

const keys = [...Object.keys(CHECKS), ...SECTIONS.map(({ name }) => name)];
const nothingChecked = {
  severity: "ok",
  alerts: [],
  snoozed: [],
  generatedAt: 0,
  needsRoot: keys,
  gaps: keys.map((section) => ({ section, reason: section.length.toString(), isShown: false })),
};

test.each([
  ["old_libraries", "old libraries"],
  ["ssh_at_boot", "SSH at boot"],
  ["oom", "out-of-memory kills"],
  ["my_backup", "my_backup"],
])("%s is called %s", (key, words) => {
  expect(inWords(key)).toBe(words);
});

test("a line names up to three checks, and counts a longer list", () => {
  expect(fewInWords(["cron", "mail", "lvm"])).toBe("cron, mail, LVM");
  expect(fewInWords(["cron", "mail", "lvm", "sudoers"])).toBe("cron, mail and 2 more");
});

test.each([
  ["the banner", () => panels(nothingChecked, { options: { max_rows: 100 } })],
  ["why", () => caveats(nothingChecked)],
  ["nagios", () => nagios(nothingChecked)],
])("%s shows no raw key", async (_, show) => {
  const shown = JSON.stringify(await show());
  expect(shown).toContain("failed units");
  expect(shown).not.toContain("_");
});
