import { dirname, resolve } from "node:path";
import { type ConfigFiles, parseListen, type Site, unquoted } from "./config-files.ts";

interface Block {
  name: string;
  source: string;
  parent: Block | null;
  /** The arguments of each use of a directive. */
  directives: Map<string, string[][]>;
}

const TOKEN = /#.*|"(?:[^"\\]|\\[\s\S])*"|'(?:[^'\\]|\\[\s\S])*'|[;{}]|(?:\$\{|\\[\s\S]|[^\s;{])+/g;
const KEPT = /^(?:listen|server_name|return|ssl(?:_certificate|_verify_client|_reject_handshake)?)$/;
const DEEPEST_BLOCK = 50;

/** Lua has braces and quotes of its own. Gives the place after the brace that closes its block. */
function endOfLua(text: string, start: number): number {
  const token = /--.*|"(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|[{}]/g;
  token.lastIndex = start;
  for (let depth = 1, match = token.exec(text); match; match = token.exec(text)) {
    if (match[0] === "{") depth++;
    if (match[0] === "}" && --depth === 0) return token.lastIndex;
  }
  return text.length;
}

async function readServers(files: ConfigFiles, main: string): Promise<Block[]> {
  const servers: Block[] = [];
  const parseInto = (outer: Block) => async (text: string, source: string) => {
    const token = new RegExp(TOKEN);
    const open = [outer];
    let words: string[] = [];
    for (let match = token.exec(text); match; match = token.exec(text)) {
      const [word] = match;
      if (word.startsWith("#")) continue;
      if (!/^[;{}]$/.test(word)) {
        words.push(unquoted(word));
        continue;
      }
      const [[name = "", ...values], block] = [words, open.at(-1)];
      words = [];
      if (!block || open.length > DEEPEST_BLOCK) return files.cannotParse(source);
      if (word === "}") open.pop();
      else if (word === "{" && name.endsWith("_by_lua_block"))
        token.lastIndex = endOfLua(text, token.lastIndex);
      else if (word === "{") {
        const inner = { name, source, parent: block, directives: new Map() };
        open.push(inner);
        if (name === "server") servers.push(inner);
      } else if (name === "include" && block.name !== "types")
        await files.include(resolve(dirname(main), values[0] ?? ""), parseInto(block));
      else if (KEPT.test(name)) {
        const uses = block.directives.get(name) ?? [];
        block.directives.set(name, uses);
        uses.push(values);
      }
    }
    if (open.length !== 1 || words.length > 0) files.cannotParse(source);
  };
  await files.include(main, parseInto({ name: "", source: main, parent: null, directives: new Map() }));
  return servers;
}

/** A server inherits what it does not set from `http`, `mail` or `stream`. */
function setting({ directives, parent }: Block, name: string): string[] {
  return (directives.get(name) ?? parent?.directives.get(name) ?? []).flat();
}

function listensOf({ directives }: Block) {
  const uses = directives.get("listen") ?? [];
  return uses.map(([where = "", ...flags]) => ({ ...parseListen(where, 80), flags }));
}

export async function nginxSites(files: ConfigFiles, main: string): Promise<Site[]> {
  const servers = await readServers(files, main);
  // A flag on one server's `listen` holds for all that share the socket.
  const all = servers.flatMap(listensOf);
  const portsWith = (flag: string) =>
    new Set(all.flatMap(({ port, flags }) => (flags.includes(flag) ? port : [])));
  const [secure, proxied] = [portsWith("ssl"), portsWith("proxy_protocol")];
  return servers.flatMap((server) => {
    const isOn = (name: string) => setting(server, name).includes("on");
    const listens = listensOf(server).filter(({ port }) => secure.has(port) || isOn("ssl"));
    const turnsAllAway = isOn("ssl_reject_handshake") || setting(server, "return")[0] === "444";
    const mayStartTls = server.parent?.name === "mail";
    if (turnsAllAway || (listens.length === 0 && !mayStartTls)) return [];
    const isOpen = !isOn("ssl_verify_client") && !mayStartTls;
    return {
      source: server.source,
      certificates: setting(server, "ssl_certificate").map((path) =>
        resolve(dirname(main), path.startsWith("data:") ? "$data" : path),
      ),
      names: setting(server, "server_name"),
      listens: listens.filter(({ port }) => isOpen && !proxied.has(port)),
    };
  });
}
