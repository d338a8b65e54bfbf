import { dirname } from "node:path";
import { type ConfigFiles, parseListen, type Site } from "./config-files.ts";

const CERTIFICATE_SETTINGS = ["smtpd_tls_cert_file", "smtpd_tls_eccert_file", "smtpd_tls_dcert_file"];
const DEEPEST_VARIABLE = 4;
const MAX_VALUE_LENGTH = 4096;

/** A line that starts with a space continues the one before it. */
function logicalLines(text: string): string[] {
  const lines = text.split("\n").filter((line) => !/^\s*(?:#|$)/.test(line));
  return lines
    .join("\n")
    .replace(/\n[ \t]+/g, " ")
    .split("\n");
}

function assignment(text: string): [string, string] {
  const [name = "", ...value] = text.split("=");
  return [name.trim(), value.join("=").trim()];
}

function listOf(settings: Map<string, string>, name: string): string[] {
  let value = settings.get(name) ?? "";
  for (let depth = 0; depth < DEEPEST_VARIABLE; depth++)
    value = value
      .slice(0, MAX_VALUE_LENGTH)
      .replace(/\$[{(]?(\w+)[})]?/g, (all, other) => settings.get(other)?.slice(0, MAX_VALUE_LENGTH) ?? all);
  return value.slice(0, MAX_VALUE_LENGTH).match(/[^\s,]+/g) ?? [];
}

/** Postfix serves the copies that `postmap -F` made of the files that such a table names. */
function namedSites(files: ConfigFiles, tables: string[]): Omit<Site, "listens">[] {
  return tables.flatMap((table) => {
    const source = /^(?:hash|btree|lmdb|cdb):(\/.+)/.exec(table)?.[1];
    if (!source) files.problems.add("tls_server_sni_maps is not a plain table");
    return (source ? logicalLines(files.text(source)) : []).map((line) => {
      const [name = "", ...certificates] = line.match(/[^\s,]+/g) ?? [];
      return { source: source ?? "", certificates, names: [name] };
    });
  });
}

export async function postfixSites(files: ConfigFiles, main: string): Promise<Site[]> {
  const directory = dirname(main);
  const common = [
    ["config_directory", directory] as const,
    ...logicalLines(files.text(main)).map(assignment),
  ];
  const services = logicalLines(files.text(`${directory}/master.cf`)).filter((line) => {
    const [, type, , , , , , command] = line.split(/\s+/);
    return command === "smtpd" && (type === "inet" || type === "pass");
  });
  return services.slice(0, 100).flatMap((line) => {
    const own = [...line.matchAll(/\s-o\s*(?:\{([^{}]*)\}|(\S+))/g)];
    const settings = new Map([...common, ...own.map(([, long, short]) => assignment(long ?? short ?? ""))]);
    const list = (name: string) => listOf(settings, name);
    const isOn = (name: string) => list(name)[0]?.toLowerCase() === "yes";
    const [level] = list("smtpd_tls_security_level");
    const offersTls = level ? level !== "none" : isOn("smtpd_use_tls") || isOn("smtpd_enforce_tls");
    const isWrapped = isOn("smtpd_tls_wrappermode");
    if (!offersTls && !isWrapped) return [];
    const isOpen =
      isWrapped && !isOn("smtpd_tls_req_ccert") && list("smtpd_upstream_proxy_protocol").length === 0;
    const [where = ""] = line.split(/\s/);
    const listens = isOpen ? [parseListen(where.replace(/(?:smtps|submissions)$/, "465"))] : [];
    const chain = list("smtpd_tls_chain_files");
    const paths = chain.length > 0 ? chain : CERTIFICATE_SETTINGS.flatMap(list);
    const usual = {
      source: main,
      certificates: paths.filter((path) => path !== "none"),
      names: list("myhostname"),
    };
    return [usual, ...namedSites(files, list("tls_server_sni_maps"))].map((site) => ({ ...site, listens }));
  });
}
