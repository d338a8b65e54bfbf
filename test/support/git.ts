import { execFileSync } from "node:child_process";

/** Commits everything in a directory of `machine`, which becomes a repository if it is none. */
export function commitAll(machine, directory, author = "Test", subject = "Change") {
  const git = (...args) =>
    execFileSync("git", ["-c", `user.name=${author}`, "-c", "user.email=test@example.org", ...args], {
      cwd: machine.path(directory),
      env: { PATH: process.env.PATH, HOME: machine.path("/home") },
      stdio: "pipe",
    });
  git("init", "--initial-branch=main");
  git("add", ".");
  git("commit", "--allow-empty", "-m", subject);
  return git;
}
