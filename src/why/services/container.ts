import { kindOf } from "../../model/kinds.ts";
import type { Container } from "../../probes/services/containers/container.ts";
import { type Engine, listContainers } from "../../probes/services/containers/engine.ts";
import { findEngines } from "../../probes/services/containers/engines.ts";
import { containerLog, type Inspection, inspectContainer } from "../../probes/services/containers/inspect.ts";
import { formatShortDuration } from "../../render/time.ts";
import { counted, formatSize } from "../../render/units.ts";
import type { ContainersOptions } from "../../sections/containers/options.ts";
import { firstOfEach } from "../../util/lists.ts";
import type { Explainer, Inquiry } from "../explainer.ts";
import type { Notes } from "../notes.ts";
import { LOG_LINES, look, noteMore, optionsOf, when } from "../steps.ts";

const MOST_OTHERS = 12;

function noteState(inquiry: Inquiry, notes: Notes, inspection: Inspection): void {
  const { image, isRunning, startedAt, finishedAt, exitCode, memoryLimit, restarts, error } = inspection;
  if (image) notes.say(`Its image is ${image}.`, { image });
  if (isRunning && startedAt) notes.say(`It has been running since ${when(inquiry, startedAt)}.`);
  if (!isRunning && finishedAt) {
    const seconds = startedAt === null ? 0 : (finishedAt - startedAt) / 1000;
    const lasted = seconds >= 1 && formatShortDuration(seconds);
    notes.say(
      `It exited with code ${exitCode} on ${when(inquiry, finishedAt)}${lasted ? `, after ${lasted}` : ""}.`,
      {
        exit_code: exitCode,
      },
    );
  }
  const limit = memoryLimit
    ? `its limit is ${formatSize(memoryLimit, inquiry.config.display)}`
    : "it has no limit";
  if (inspection.wasOutOfMemory)
    notes.say(`It was killed for lack of memory; ${limit}.`, { limit_bytes: memoryLimit });
  if (restarts > 0) notes.say(`It has been restarted ${counted(restarts, "time")}.`, { restarts });
  if (error) notes.say(`The engine says: ${error}`);
}

function noteHealth(notes: Notes, { failedCheck }: Inspection): void {
  if (!failedCheck) return;
  const { time, exitCode, streak, output } = failedCheck;
  const lines = output.split(/\r?\n/).filter(Boolean).slice(-LOG_LINES);
  const ending = lines.length > 0 ? ":" : " and no output.";
  notes.say(
    `Its health check has failed ${streak > 1 ? `${streak} times in a row, last ` : ""}with code ${exitCode}${ending}`,
  );
  for (const line of lines) notes.log(time, line);
}

/** What is missing has often only been renamed or moved. */
function noteOthers(notes: Notes, { label }: Engine, containers: Container[], isProject: boolean): void {
  const nameOf = ({ name, project, directory }: Container) =>
    isProject ? project && `${project}${directory ? ` in ${directory}` : ""}` : name;
  const names = [...new Set(containers.flatMap((container) => nameOf(container) ?? []))];
  notes.say(
    `${label.startsWith("/") ? `The engine at ${label}` : label} has ${counted(names.length, isProject ? "project" : "container")}${names.length > 0 ? ":" : "."}`,
  );
  for (const name of names.slice(0, MOST_OTHERS)) notes.row("", name);
  noteMore(notes, names.length - MOST_OTHERS);
}

export const explain: Explainer = async (inquiry, notes) => {
  const { host, subject, alert } = inquiry;
  const isProject = kindOf(alert.id) === "project";
  const engines = optionsOf<ContainersOptions>(inquiry, "containers").flatMap(({ sockets }) =>
    findEngines(host, sockets),
  );
  if (engines.length === 0) notes.say("No engine is listening, so no container can be seen.");
  const answers: [engine: Engine, containers: Container[]][] = [];
  for (const engine of firstOfEach(engines, ({ label }) => label)) {
    const listed = await look(notes, `the containers of ${engine.label}`, () => listContainers(host, engine));
    if (listed) answers.push([engine, listed.containers]);
    const container = isProject ? undefined : listed?.containers.find(({ name }) => name === subject);
    if (!container) continue;
    const inspection = await inspectContainer(engine, container.id);
    noteState(inquiry, notes, inspection);
    noteHealth(notes, inspection);
    const lines = await notes.attempt("its log", () => containerLog(engine, container.id, LOG_LINES));
    if (lines) notes.say(lines.length > 0 ? "From its log:" : "Its log is empty.");
    for (const { time, message } of lines ?? []) notes.log(time, message);
    return;
  }
  for (const [engine, containers] of answers) noteOthers(notes, engine, containers, isProject);
};
