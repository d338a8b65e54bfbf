import fs from "node:fs";
import path from "node:path";

/** The Debian packages that a minimal system lacks, each with a program or file that the tests need of it. */
export const NEEDED = {
  "dbus-daemon": "dbus-daemon",
  git: "git",
  openssl: "openssl",
  procps: "pgrep",
  tmux: "tmux",
  tzdata: "/usr/share/zoneinfo/Europe/Berlin",
};

export function missingPackages(searchPath) {
  const exists = (name) =>
    searchPath.split(":").some((directory) => fs.existsSync(path.resolve(directory, name)));
  return Object.keys(NEEDED).filter((name) => !exists(NEEDED[name]));
}

/** Stops the suite with one clear message, in place of dozens of obscure failures. */
export default function requireTools() {
  const missing = missingPackages(process.env.PATH ?? "");
  if (missing.length === 0) return;
  const names = missing.map((name) => NEEDED[name]).join(", ");
  throw new Error(`The tests need ${names}. On Debian or Ubuntu, run: sudo apt install ${missing.join(" ")}`);
}
