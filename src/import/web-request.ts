import { shellWord } from "../util/shell.ts";
import { plainScript } from "./quoting.ts";

interface Request {
  url: string;
  seconds?: number;
  agent?: string;
  proxy?: string;
}

/** A command section that asks a web service with curl. It is cached, so that no login waits for the network. */
export function cachedRequest({ url, seconds, agent, proxy }: Request) {
  const words = [
    ...["curl", "-fsSLg", "--max-time", String(seconds || 10)],
    ...(agent ? ["--user-agent", agent] : []),
    ...(proxy ? ["--proxy", proxy] : []),
    ...["--url", url],
  ];
  return { section: "command", run: plainScript(words.map(shellWord).join(" ")), cache_seconds: 1800 };
}

export function weatherUrl(place: string, query: string): string {
  const path = encodeURIComponent(place.replaceAll(", ", ","))
    .replace(/%20|%2B/g, "+")
    .replaceAll("%2C", ",");
  return `https://wttr.in/${path}${query}`;
}
