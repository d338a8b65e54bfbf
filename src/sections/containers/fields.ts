import type { Container, Containers } from "../../probes/services/containers/container.ts";
import type { ShownContainer } from "../../probes/services/containers/named.ts";
import { numberValue } from "../../template/value.ts";
import { defineFields } from "../field-set.ts";
import type { ContainersOptions } from "./options.ts";
import { badness, statusText } from "./view.ts";

const countOf = ({ containers }: Containers, isCounted: (container: Container) => boolean) =>
  numberValue(containers.filter(isCounted).length);

export const fields = defineFields<ContainersOptions, Containers, ShownContainer>({
  items: ({ containers }) => containers,
  namesOf: ({ name, project, display_name, project_display_name }) => [
    name,
    project,
    display_name ?? null,
    project_display_name ?? null,
  ],
  badness,
  fields: {
    name: ["The container's name", ({ name }) => name],
    status: ["Its status, in colour", statusText],
    project: ["Its Compose project", ({ project }) => project],
    image: ["Its image", ({ image }) => image],
    state: ["running, exited, restarting and so on", ({ state }) => state],
    health: ["healthy, unhealthy or starting", ({ health }) => health],
    engine: ["docker or podman", ({ engine }) => engine],
  },
  totals: {
    running: ["The number that are running", (data) => countOf(data, ({ state }) => state === "running")],
    unhealthy: [
      "The number that are unhealthy",
      (data) => countOf(data, ({ health }) => health === "unhealthy"),
    ],
  },
  laterFields: {
    "display-name": ["Its display name, or else its name", ({ display_name, name }) => display_name ?? name],
    "project-display-name": [
      "The same for its project",
      ({ project_display_name, project }) => project_display_name ?? project,
    ],
  },
});
