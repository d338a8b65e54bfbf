import { dirname, resolve } from "node:path";
import { type ConfigFiles, parseListen, type Site, wordsOf } from "./config-files.ts";

interface Section {
  kind: string;
  source: string;
  lines: string[][];
}

const SECTIONS =
  /^(?:global|defaults|frontend|listen|backend|peers|resolvers|userlist|crt-store|log-forward|ring)$/;
/** What HAProxy passes over in a directory of certificates. */
const COMPANIONS = /\.(?:key|issuer|ocsp|sctl)$/;

async function readSections(files: ConfigFiles, main: string): Promise<Section[]> {
  const sections: Section[] = [];
  const parse = async (text: string, source: string) => {
    let conditions = 0;
    for (const words of text.split("\n").map(wordsOf)) {
      const [first = ""] = words;
      if (first === ".if") conditions++;
      else if (first === ".endif") conditions--;
      else if (conditions > 0) {
        if (words.includes("crt")) files.problems.add(`${source}: a condition decides on the certificate`);
      } else if (SECTIONS.test(first)) sections.push({ kind: first, source, lines: [] });
      else if (first) sections.at(-1)?.lines.push(words);
    }
  };
  await files.include(main, parse);
  // Red Hat's unit reads conf.d, and Debian's only if it is told to.
  if (files.exists("/etc/sysconfig/haproxy") || /^[^#\n]*conf\.d/m.test(files.text("/etc/default/haproxy")))
    await files.include(`${dirname(main)}/conf.d/*.cfg`, parse);
  return sections;
}

function valuesAfter(words: string[], keyword: string): string[] {
  return words.filter((_, index) => words[index - 1] === keyword);
}

/** A `crt` may be a file, a directory, or the stem of one file for each kind of key. */
async function filesOf(files: ConfigFiles, path: string): Promise<string[]> {
  if (files.isDirectory(path))
    return (await files.matches(`${path}/*`)).filter((each) => !COMPANIONS.test(each));
  const bundle = files.exists(path)
    ? []
    : [`${path}.rsa`, `${path}.ecdsa`].filter((each) => files.exists(each));
  return bundle.length > 0 ? bundle : [path];
}

export async function haproxySites(files: ConfigFiles, main: string): Promise<Site[]> {
  const sections = await readSections(files, main);
  const baseOf = (lines: string[][]) => lines.findLast(([first]) => first === "crt-base")?.[1];
  const base =
    baseOf(sections.flatMap(({ kind, lines }) => (kind === "global" ? lines : []))) ?? dirname(main);
  const sites: Site[] = [];
  for (const { kind, source, lines } of sections) {
    if (lines.some(([first]) => first === "disabled")) continue;
    const expectsProxy = lines.some((words) => words.includes("expect-proxy"));
    for (const words of lines) {
      const [first, addresses = ""] = words;
      if (first !== "bind" && first !== "ssl-f-use" && !(kind === "crt-store" && first === "load")) continue;
      const listed = valuesAfter(words, "crt-list").flatMap((list) =>
        files
          .text(resolve("/", base, list))
          .split("\n")
          .map(wordsOf),
      );
      const isGuarded = [words, ...listed].some((each) =>
        /accept-proxy|verify required/.test(each.join(" ")),
      );
      const listens = (first === "bind" && !isGuarded && !expectsProxy ? addresses.split(",") : [])
        .filter((address) => !/^(?!ipv[46]@)\w+@/.test(address))
        .map((address) => parseListen(address.replace(/^ipv[46]@/, "")));
      // One that starts with @ is loaded by a crt-store, and is found there.
      const named = [...valuesAfter(words, "crt"), ...listed.flatMap(([path]) => path ?? [])];
      for (const path of named.filter((each) => !each.startsWith("@")))
        for (const file of await filesOf(files, resolve("/", baseOf(lines) ?? base, path)))
          sites.push({ source, certificates: [file], names: [], listens });
    }
  }
  return sites;
}
