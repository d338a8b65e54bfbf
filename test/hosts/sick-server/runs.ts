/** These rows of the fetch preset tell of the real machine: its architecture, its firmware and its GPU. */
const REAL_HARDWARE = /^(?:OS|Host|GPU):/;

export default {
  "colours.ansi": { args: ["--motd"] },
  "first-login.txt": { args: ["--motd"], cold: true },
  "old-caches.txt": { args: ["--motd", "--only", "updates,fail2ban"], hoursLater: 5 },
  "narrow.txt": { args: ["--width", "50"] },
  "verdict.txt": { args: ["--exit-status", "--only", "alerts"], code: 2 },
  "metrics.prom": { args: ["--format", "prometheus"] },
  "nagios.txt": { args: ["--format", "nagios"], code: 2 },
  "line.txt": { args: ["--format", "line"] },
  "preset-ascii.txt": { args: ["--motd", "--preset", "ascii"] },
  "preset-compact.txt": { args: ["--motd", "--preset", "compact"] },
  "preset-fetch.txt": { args: ["--motd", "--preset", "fetch", "--disable", "banner"], omit: REAL_HARDWARE },
  "print-config.txt": { args: ["--print-config"] },
  "print-config-fetch.txt": { args: ["--print-config", "--preset", "fetch"] },
  "print-config-sections.txt": { args: ["--print-config"], config: "sections.jsonc" },
  "sections.txt": { args: ["--motd"], config: "sections.jsonc" },
  "sections.ansi": { args: ["--motd"], config: "sections.jsonc" },
  "sections.json": { args: ["--json"], config: "sections.jsonc" },
  "layout.ansi": { args: ["--motd"], config: "layout.jsonc" },
  "layout.json": { args: ["--json"], config: "layout.jsonc" },
  "fields.txt": { args: ["--width", "400"], config: "fields.jsonc" },
};
