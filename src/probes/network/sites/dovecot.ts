import { dirname, resolve } from "node:path";
import { type ConfigFiles, type Listen, type Site, unquoted, wordsOf } from "./config-files.ts";

/** The settings of one block. The last one of a name holds. */
type Settings = Map<string, { value: string; source: string }>;

/** The names of 2.3 and of 2.4. */
const CERTIFICATE = /^ssl_(?:(?:alt_)?cert|server_(?:alt_)?cert_file)$/;
const CLIENT_CERTIFICATES = ["ssl_verify_client_cert", "ssl_server_request_client_cert"];
const LISTENERS = [
  { protocol: "imap", port: 993 },
  { protocol: "pop3", port: 995 },
];
const DEEPEST_BLOCK = 20;

/** Each block's settings, by the headings that lead to it, such as `service imap-login/inet_listener imaps`. */
async function readBlocks(files: ConfigFiles, main: string): Promise<Map<string, Settings>> {
  const blocks = new Map<string, Settings>();
  const parseInto = (outer: string[]) => async (text: string, source: string) => {
    const open = [...outer];
    for (const line of text.replace(/\\\n/g, " ").split("\n")) {
      const words = wordsOf(line.replace(/^\s*(\w+)\s*=/, "$1 = "));
      const [first = "", second = "", ...rest] = words;
      if (open.length > DEEPEST_BLOCK) break;
      if (first === "!include" || first === "!include_try")
        await files.include(resolve(dirname(source), second), parseInto(open));
      else if (first === "}") open.pop();
      else if (second === "=") {
        // 2.4 lets `ssl_server { cert_file = … }` stand for `ssl_server_cert_file`.
        const isShort = open.at(-1) === "ssl_server";
        const heading = (isShort ? open.slice(0, -1) : open).join("/");
        const settings = blocks.get(heading) ?? new Map();
        blocks.set(heading, settings);
        const name = isShort && !first.startsWith("ssl_") ? `ssl_server_${first}` : first;
        settings.set(name, { value: rest.join(" "), source });
      } else if (words.at(-1)?.endsWith("{")) open.push(words.join(" ").slice(0, -1).trim());
    }
    if (open.length !== outer.length) files.cannotParse(source);
  };
  await files.include(main, parseInto([]));
  return blocks;
}

export async function dovecotSites(files: ConfigFiles, main: string): Promise<Site[]> {
  const blocks = await readBlocks(files, main);
  const value = (heading: string, name: string) =>
    (blocks.get(heading)?.get(name) ?? blocks.get("")?.get(name))?.value;
  const listensOf = (heading: string): Listen[] =>
    LISTENERS.flatMap(({ protocol, port }) => {
      const listener = `service ${protocol}-login/inet_listener ${protocol}s`;
      const isOfOther = /\bprotocol /.test(heading) && !heading.includes(`protocol ${protocol}`);
      const asksClient = CLIENT_CERTIFICATES.some((name) => value(heading, name) === "yes");
      if (isOfOther || asksClient || /\bremote /.test(heading) || value(listener, "haproxy") === "yes")
        return [];
      if (value(listener, "ssl") === "no") return [];
      return {
        address: /\blocal ([^/]+)/.exec(heading)?.[1] ?? "",
        port: Number(value(listener, "port") ?? port),
      };
    });
  return [...blocks].flatMap(([heading, settings]) => {
    const named = [...settings].flatMap(([name, setting]) =>
      CERTIFICATE.test(name) && setting.value ? setting : [],
    );
    const [first] = named;
    if (!first || value(heading, "ssl") === "no") return [];
    return {
      source: first.source,
      certificates: named.map(({ value, source }) =>
        resolve(dirname(source), /^inline:|^-/.test(value) ? "$inline" : unquoted(value.replace(/^< ?/, ""))),
      ),
      names: /\blocal_name ([^/]+)/.exec(heading)?.[1]?.split(" ") ?? [],
      listens: listensOf(heading),
    };
  });
}
