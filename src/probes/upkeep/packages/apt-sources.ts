import { orNull } from "../../../host/errors.ts";
import type { SystemFiles } from "../../../host/files.ts";
import { APT_LISTS } from "./apt.ts";
import { fieldOf } from "./dpkg-status.ts";
import { filesIn } from "./managers.ts";

export interface AptSource {
  /** Its host and suite. The rest of an address can hold a password or a token. */
  name: string;
  definedIn: string;
  /** Its stored InRelease or Release file. */
  release: string;
  /** The files that hold its keys; none if apt takes it unsigned. */
  keyrings: string[];
  checksValidity: boolean;
}

interface Definition {
  uri: string;
  suite: string;
  option(name: string): string | undefined;
}

export const MAX_APT_FILE_BYTES = 1024 * 1024;
const NO = /^(?:no|false|off|0)$/i;

function inOneLineFormat(text: string): Definition[] {
  return [...text.matchAll(/^[ \t]*deb[ \t]+(?:\[([^\]\n]*)\][ \t]*)?(\S+)[ \t]+([^\s#]+)/gm)].map(
    ([, options = "", uri = "", suite = ""]) => ({
      uri,
      suite,
      option: (name) => new RegExp(`(?:^|\\s)${name}=(\\S+)`).exec(options)?.[1],
    }),
  );
}

function inStanzas(text: string): Definition[] {
  return text.split(/\n\r?\n/).flatMap((stanza) => {
    const option = (name: string) => fieldOf(stanza, name);
    const words = (name: string): string[] => option(name)?.match(/\S+/g) ?? [];
    if (NO.test(option("Enabled") ?? "") || !words("Types").includes("deb")) return [];
    return words("URIs").flatMap((uri) => words("Suites").map((suite) => ({ uri, suite, option })));
  });
}

/** A list's name is its address, with some signs escaped and `_` for each slash. */
function comparable(address: string): string {
  return (address.replace(/%[\da-f]{2}/gi, "_").match(/[a-z\d]+/gi) ?? []).join("_");
}

function keyringsOf(files: SystemFiles, { option }: Definition, definedIn: string): string[] {
  if (/^(?:yes|true)$/i.test(option("trusted") ?? "")) return [];
  const signedBy = option("signed-by");
  // The key itself follows on the next lines.
  if (signedBy === "" || signedBy?.startsWith("-")) return [definedIn];
  const shared = () => [
    "/etc/apt/trusted.gpg",
    ...filesIn(files, "/etc/apt/trusted.gpg.d", /\.(?:gpg|asc)$/),
  ];
  return signedBy?.match(/\/[^\s,]+/g) ?? shared();
}

function checksValidity(files: SystemFiles): boolean {
  return !["/etc/apt/apt.conf", ...filesIn(files, "/etc/apt/apt.conf.d", /^[\w-]+$|\.conf$/)].some((path) =>
    /^[^#/\n]*Check-(?:Valid-Until|Date)\s+"?(?:no|false|off|0)/im.test(
      files.read(path, MAX_APT_FILE_BYTES) ?? "",
    ),
  );
}

/** The sources that are switched on and have been fetched at least once. */
export function aptSources(files: SystemFiles): AptSource[] {
  const stored = new Map(
    filesIn(files, APT_LISTS, /_(?:In)?Release$/).map((path) => [
      comparable(path.slice(APT_LISTS.length).replace(/(?:In)?Release$/, "")),
      path,
    ]),
  );
  const isChecked = checksValidity(files);
  const lists = [
    "/etc/apt/sources.list",
    ...filesIn(files, "/etc/apt/sources.list.d", /\.(?:list|sources)$/),
  ];
  return lists.flatMap((definedIn) => {
    const parse = definedIn.endsWith(".list") ? inOneLineFormat : inStanzas;
    return parse(files.read(definedIn, MAX_APT_FILE_BYTES) ?? "").flatMap((definition) => {
      const { uri, suite, option } = definition;
      const address = uri.replace(/^[\w+-]+:(?:\/\/(?:[^/]*@)?)?/, "");
      const key = comparable(`${address}/${suite.endsWith("/") ? "" : "dists/"}${suite}`);
      const release = stored.get(key);
      if (!release) return [];
      // Another line may name further components of the same source.
      stored.delete(key);
      const place = orNull(() => new URL(uri).hostname) || definedIn.replace(/.*\//, "");
      return {
        name: suite.endsWith("/") ? place : `${place}/${suite}`,
        definedIn,
        release,
        keyrings: keyringsOf(files, definition, definedIn),
        checksValidity:
          isChecked && !["check-valid-until", "check-date"].some((name) => NO.test(option(name) ?? "")),
      };
    });
  });
}
