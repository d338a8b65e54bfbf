// Shows a git repository, such as a deploy folder or /etc under etckeeper. It never touches the network.
//
//   "plugins": { "git": { "path": "/srv/app", "authors": 3, "alert": true } }
//
// path is /etc unless set. authors is how many to name. alert raises a warning for uncommitted changes.
import { readdirSync, readFileSync, statSync } from "node:fs";

const RECENT_COMMITS = 1000;
const NO_GROUP = 65_534;
const UNITS = { year: 31_557_600, month: 2_629_800, day: 86_400, hour: 3600, minute: 60, second: 1 };

const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function age(date) {
  const seconds = Math.max(0, (Date.now() - Date.parse(date)) / 1000);
  const [unit, length] = Object.entries(UNITS).find(([, length]) => seconds >= length) ?? ["second", 1];
  return `${counted(Math.floor(seconds / length), unit)} ago`;
}

/** The directory's own group may be one that its owner is not in. */
function primaryGroupOf(uid) {
  const accounts = readFileSync("/etc/passwd", "utf8")
    .split("\n")
    .map((line) => line.split(":"));
  return Number(accounts.find(([, , id]) => id === String(uid))?.[3] ?? NO_GROUP);
}

/** A repository's config and hooks can name programs, so root runs git as whoever owns the repository. */
function userFor(plugin, path) {
  const stats = statSync(`${path}/.git`, { throwIfNoEntry: false });
  if (!stats) throw new Error(`${path} is not the top of a git repository`);
  if (process.getuid() !== 0) return undefined;
  if (stats.uid !== 0) return { uid: stats.uid, gid: primaryGroupOf(stats.uid) };
  if (!stats.isDirectory()) throw new Error(`refused for root: ${path}/.git leads to another repository`);
  const entries = readdirSync(`${path}/.git`).filter((name) => /^(?:config|commondir|hooks|info)/.test(name));
  const flaw = ["", ...entries].map((name) => plugin.distrust(`${path}/.git/${name}`)).find(Boolean);
  if (flaw) throw new Error(`refused for root: ${flaw}`);
  return undefined;
}

function parseStatus(text) {
  const header = (name) => new RegExp(`^# branch\\.${name} (.*)$`, "m").exec(text)?.[1] ?? null;
  const count = (marks) => text.split("\n").filter((line) => line !== "" && marks.includes(line[0])).length;
  const [ahead = null, behind = null] = header("ab")?.match(/\d+/g)?.map(Number) ?? [];
  const [head, commit] = [header("head"), header("oid")];
  return {
    branch: head === "(detached)" ? `detached at ${commit.slice(0, 7)}` : head,
    has_commits: commit !== "(initial)",
    ahead,
    behind,
    changed: count("12u"),
    untracked: count("?"),
  };
}

function parseLog(text) {
  const commits = text.split("\n").flatMap((line) => (line ? [line.split("\0")] : []));
  const counts = new Map();
  for (const [, author] of commits) counts.set(author, (counts.get(author) ?? 0) + 1);
  const [hash, author, date, subject] = commits[0] ?? [];
  return {
    last: hash ? { hash, author, date, subject } : null,
    authors: [...counts].map(([name, commits]) => ({ name, commits })).sort((a, b) => b.commits - a.commits),
  };
}

async function inspect(plugin, path) {
  const options = {
    cwd: path,
    user: userFor(plugin, path),
    env: { GIT_OPTIONAL_LOCKS: "0", GIT_NO_LAZY_FETCH: "1" },
  };
  const git = (...args) => plugin.run("git", ["-c", "core.fsmonitor=false", ...args], options);
  const status = parseStatus(await git("status", "--porcelain=v2", "--branch", "--ignore-submodules=all"));
  const format = "--format=%h%x00%aN%x00%cI%x00%<(200,trunc)%s";
  const log = status.has_commits ? await git("log", "--no-show-signature", `-${RECENT_COMMITS}`, format) : "";
  return { path, ...status, ...parseLog(log.replace(/ +$/gm, "")) };
}

function pendingText({ changed, untracked }) {
  const parts = [changed && `${changed} changed`, untracked && `${untracked} untracked`].filter(Boolean);
  return parts.length > 0 ? { text: parts.join(", "), colour: "Yellow" } : { text: "none", colour: "Green" };
}

function branchText({ branch, ahead, behind }) {
  return [branch, ahead && `${ahead} ahead`, behind && `${behind} behind`].filter(Boolean).join(", ");
}

/** @type {import("../../../plugin-api.d.ts").Setup<{ path?: string, authors?: number, alert?: boolean }>} */
export default function setup(plugin) {
  const { path = "/etc", authors: authorsShown = 3, alert = false } = plugin.settings;
  if (typeof path !== "string" || !path.startsWith("/")) throw new Error('"path" must be an absolute path');

  const inspected = new Map();
  const repository = (at = null) => {
    if (!inspected.has(at ?? path)) inspected.set(at ?? path, inspect(plugin, at ?? path));
    return inspected.get(at ?? path);
  };
  const authorsText = ({ authors }) =>
    authors
      .slice(0, authorsShown)
      .map(({ name, commits }) => `${name} (${commits})`)
      .join(", ");
  /** Each field takes another repository as its argument: {git.branch@/srv/app} */
  const field = (help, pick) => ({ help, read: async (at) => pick(await repository(at)) });

  plugin.fields({
    branch: field("The branch that is checked out", ({ branch }) => branch),
    ahead: field("Commits that the upstream lacks", ({ ahead }) => ahead),
    behind: field("Commits of the upstream, as last fetched, that the branch lacks", ({ behind }) => behind),
    pending: field("Files that are changed or untracked", ({ changed, untracked }) => changed + untracked),
    authors: field(`The main authors of the last ${RECENT_COMMITS} commits`, authorsText),
    last: {
      hash: field("The last commit", ({ last }) => last?.hash),
      author: field("Its author", ({ last }) => last?.author),
      subject: field("Its subject", ({ last }) => last?.subject),
      age: field("Its age", ({ last }) => last && age(last.date)),
    },
  });

  plugin.section({
    title: `Git (${path})`,
    async collect() {
      const data = await repository();
      const history = data.last && [
        ["Authors", authorsText(data)],
        ["Last change", `${age(data.last.date)} by ${data.last.author}: ${data.last.subject}`],
      ];
      return {
        data,
        rows: [["Branch", branchText(data)], ["Pending", pendingText(data)], ...(history ?? [])],
      };
    },
  });

  if (!alert) return;
  plugin.alerts(async () => {
    const { changed, untracked } = await repository();
    const message = `${path} has ${counted(changed + untracked, "uncommitted change")}`;
    return changed + untracked > 0 ? [{ severity: "warning", message }] : [];
  });
}
