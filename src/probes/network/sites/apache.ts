import { dirname, resolve } from "node:path";
import { type ConfigFiles, type Listen, parseListen, type Site, wordsOf } from "./config-files.ts";

interface VirtualHost {
  source: string;
  listens: Listen[];
  /** The arguments of all uses of a directive, by its name in lower case. */
  settings: Map<string, string[]>;
}

const KEPT = /^(?:server(?:name|alias)|ssl(?:engine|certificatefile|verifyclient)|remoteipproxyprotocol)$/;
const CONDITIONS = ["<ifmodule", "<ifdefine", "<iffile", "<ifversion", "<ifdirective", "<ifsection"];
const BUILT_IN = ["core", "so", "http", "log_config", "logio", "version", "unixd", "watchdog"];
const DEEPEST_SECTION = 50;
const MAX_WORD_LENGTH = 4096;

/** `ssl_module` and `mod_ssl.c` are one module. */
function moduleName(name: string): string {
  return name.replace(/^mod_|\.c$|_module$/g, "");
}

class Parser {
  readonly main: VirtualHost;
  readonly hosts: VirtualHost[] = [];
  private root: string;
  private readonly modules = new Set(BUILT_IN);
  private readonly defined = new Map<string, string>();

  constructor(
    private readonly files: ConfigFiles,
    path: string,
  ) {
    this.main = { source: path, listens: [], settings: new Map() };
    this.root = dirname(path).replace(/\/conf$/, "");
  }

  locate(path: string): string {
    return resolve(this.root, path);
  }

  private holds(condition: string, [operand = "", version = ""]: string[]): boolean {
    const name = operand.replace(/^!/, "");
    const isNegated = name !== operand;
    if (condition === "<ifmodule") return this.modules.has(moduleName(name)) !== isNegated;
    if (condition === "<ifdefine") return this.defined.has(name) !== isNegated;
    if (condition === "<iffile") return this.files.exists(this.locate(name)) !== isNegated;
    // Sections for older versions are what a config keeps; the server is taken to be a recent 2.4.
    if (condition === "<ifversion") return (name.startsWith("<") && version.startsWith("2.")) === isNegated;
    return !isNegated;
  }

  private expanded(word: string): string {
    const text = word.replace(/\$\{(\w+)\}/g, (all, name) => this.defined.get(name) ?? all);
    return text.slice(0, MAX_WORD_LENGTH);
  }

  /** The host that the lines of a section belong to; null if they do not apply to any handshake. */
  private enter(name: string, values: string[], host: VirtualHost, source: string): VirtualHost | null {
    if (CONDITIONS.includes(name)) return this.holds(name, values) ? host : null;
    if (name !== "<virtualhost") return null;
    const inner = { source, listens: values.map((each) => parseListen(each, 443)), settings: new Map() };
    this.hosts.push(inner);
    return inner;
  }

  private async apply(name: string, values: string[], host: VirtualHost): Promise<void> {
    const [first = "", second = ""] = values;
    if (name === "serverroot") this.root = this.locate(first);
    else if (name === "loadmodule") this.modules.add(moduleName(first));
    else if (name === "define") this.defined.set(first, second);
    else if (name === "undefine") this.defined.delete(first);
    else if (KEPT.test(name)) {
      const earlier = name === "serveralias" || name === "sslcertificatefile" ? host.settings.get(name) : [];
      host.settings.set(name, [...(earlier ?? []).slice(0, 100), ...values]);
    } else if (name === "include" || name === "includeoptional") await this.include(this.locate(first), host);
  }

  async include(pattern: string, outer: VirtualHost): Promise<void> {
    const { files } = this;
    await files.include(files.isDirectory(pattern) ? `${pattern}/*` : pattern, async (text, source) => {
      const open: { name: string; host: VirtualHost | null }[] = [{ name: "", host: outer }];
      for (const line of text.replace(/\\\r?\n/g, "").split("\n")) {
        const trimmed = line.trim();
        if (trimmed === "" || trimmed.startsWith("#")) continue;
        const [first = "", ...words] = wordsOf(trimmed.startsWith("<") ? trimmed.replace(/>$/, "") : trimmed);
        const [name, values] = [first.toLowerCase(), words.map((word) => this.expanded(word))];
        const host = open.at(-1)?.host ?? null;
        if (open.length === 0 || open.length > DEEPEST_SECTION) break;
        if (name.startsWith("</")) open.pop();
        else if (name.startsWith("<"))
          open.push({ name, host: host && this.enter(name, values, host, source) });
        else if (host) await this.apply(name, values, host);
        else if (name === "sslcertificatefile" && open.some((each) => each.name === "<macro"))
          files.problems.add(`${source}: a macro names the certificate`);
      }
      if (open.length !== 1) files.cannotParse(source);
    });
  }
}

export async function apacheSites(files: ConfigFiles, main: string): Promise<Site[]> {
  const parser = new Parser(files, main);
  await parser.include(main, parser.main);
  const setting = ({ settings }: VirtualHost, name: string) =>
    settings.get(name) ?? parser.main.settings.get(name) ?? [];
  const is = (host: VirtualHost, name: string, value: string) =>
    setting(host, name)[0]?.toLowerCase() === value;
  // One host's PROXY protocol holds for all on its port.
  const proxied = new Set(
    parser.hosts.flatMap((host) =>
      is(host, "remoteipproxyprotocol", "on") ? host.listens.map(({ port }) => port) : [],
    ),
  );
  return [parser.main, ...parser.hosts]
    .filter((host) => is(host, "sslengine", "on"))
    .map((host) => ({
      source: host.source,
      certificates: setting(host, "sslcertificatefile").map((path) => parser.locate(path)),
      names: [...setting(host, "servername"), ...setting(host, "serveralias")].map((name) =>
        name.replace(/^\w+:\/\/|:\d+$/g, ""),
      ),
      listens: host.listens.filter(
        ({ port }) => !proxied.has(port) && !is(host, "sslverifyclient", "require"),
      ),
    }));
}
