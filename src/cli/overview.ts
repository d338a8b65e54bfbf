/** What `--help` shows, by task. With the lines around it, it must fit a screen of 80 by 24. */
export const OVERVIEW: Record<string, [usage: string, help: string][]> = {
  "Find out": [
    ["why [ID]", "Show the evidence for each alert, and what to run next"],
    ["changes", "List what happened since your last login"],
    ["reboot-check", "Say what would not come back after a reboot"],
  ],
  "Put an alert aside": [
    ["snooze ID [DURATION]", "Hide it for 7 days, or as long as given"],
    ["unsnooze ID", "Show it again"],
  ],
  "Set up": [
    ["install", "Show the banner at every login; uninstall undoes it"],
    ["doctor", "Find out why the banner is missing, slow or wrong"],
    ["--check", "Validate the config in /etc/sysstatus, or your own"],
    ["sample --test-notify", "Send a test notification"],
  ],
  "Show it another way": [
    ["--only A,B", "Show only these sections, as in --only alerts"],
    ["--watch", "Redraw until q or Ctrl-C"],
    ["--format FORMAT", "Print json, prometheus, nagios, html or one line"],
    ["--exit-status", "Exit with 0 only if all is well"],
  ],
};
