import { expect, test } from "vitest";
import { attempt, put, sh } from "./host.ts";

const SHELLS = {
  bash: ["bash --norc", "source <(sysstatus completions bash)"],
  zsh: ["zsh -f", "autoload -U compinit; compinit -D; source <(sysstatus completions zsh)"],
  fish: ["fish --no-config", "sysstatus completions fish | source"],
};

const CASES = [
  ["sysstatus --exit", "sysstatus --exit-status"],
  ["sysstatus --bar-char-el", "sysstatus --bar-char-elapsed"],
  ["sysstatus --preset co", "sysstatus --preset compact"],
  ["sysstatus --only cert", "sysstatus --only certificates"],
  ["sysstatus -c /etc/os-rel", "sysstatus -c /etc/os-release"],
  ["sysstatus doc", "sysstatus doctor"],
  ["sysstatus install --ref", "sysstatus install --refresh"],
  ["sysstatus plugin dis", "sysstatus plugin disable"],
  ["sysstatus plugin install --y", "sysstatus plugin install --yes"],
  ["sysstatus plugin remove de", "sysstatus plugin remove demo"],
  ["sysstatus completions z", "sysstatus completions zsh"],
];

test.each(Object.keys(SHELLS))("%s completes at a real prompt", async (shell) => {
  const [command, load] = SHELLS[shell];
  const tmux = (words) => sh(`tmux -L ${shell} ${words}`);
  const screen = () => tmux("capture-pane -p");
  put("/tmp/completing/sysstatus/plugins/demo.mjs", "");
  tmux(`new-session -d -x 200 -y 50 -e XDG_CONFIG_HOME=/tmp/completing ${command} >/dev/null 2>&1`);
  try {
    tmux(`send-keys '${load}; echo "loa"ded' Enter`);
    await expect.poll(screen).toContain("loaded");
    for (const [typed, completed] of CASES) {
      tmux(`send-keys C-u '${typed}' Tab`);
      await expect.poll(screen, { timeout: 10_000 }).toContain(completed);
    }
  } finally {
    attempt(`tmux -L ${shell} kill-server`);
  }
});
