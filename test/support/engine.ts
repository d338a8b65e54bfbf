import http from "node:http";
import { listen } from "./bus.ts";

export function container(name, Status, project, more = {}) {
  const State = Status.startsWith("Up") ? "running" : Status.split(" ")[0].toLowerCase();
  const Labels = project ? { "com.docker.compose.project": project } : null;
  return { Id: `id-${name}`, Names: [`/${name}`], Image: "busybox", State, Status, Labels, ...more };
}

/** Like Docker 29, it refuses an old API version in the path. */
export function engine(machine, socket, containers, headers = {}) {
  const answer = (url) => {
    if (/^\/v1\.[0-3]/.test(url.pathname)) return [400, { message: "client version is too old" }];
    const inspected = containers.find(({ Id }) => url.pathname === `/containers/${Id}/json`);
    if (inspected)
      return [
        200,
        { RestartCount: inspected.restarts, State: { OOMKilled: inspected.oom, Error: inspected.error } },
      ];
    const { health } = JSON.parse(url.searchParams.get("filters") ?? "{}");
    const isListed = (each) => each.State === "running" || url.searchParams.has("all");
    return [200, containers.filter((each) => isListed(each) && (!health || health.includes(each.health)))];
  };
  const server = http.createServer((request, response) => {
    const [status, body] = answer(new URL(request.url, "http://engine"));
    response.writeHead(status, headers).end(JSON.stringify(body));
  });
  return listen(machine, socket, server);
}
