import { type Host, runFailure } from "./host.ts";
import type { QUERIES } from "./system-information-queries.ts";
import { runWorker, sendToParent, workerInput } from "./worker.ts";

type Query = keyof typeof QUERIES;
type Answer<Name extends Query> = Awaited<ReturnType<(typeof QUERIES)[Name]>>;

/**
 * Asks the systeminformation library. It runs in a worker, because it starts children and makes file
 * calls of its own that could not be stopped at the deadline.
 */
export function askSystemInformation<Name extends Query>(host: Host, query: Name): Promise<Answer<Name>> {
  const key = `system information ${query}`;
  const ask = async () => {
    const answers: unknown[] = [];
    const result = await runWorker(host, ["system-information"], { input: JSON.stringify(query) }, (answer) =>
      answers.push(answer),
    );
    if (answers.length === 0) throw runFailure("systeminformation", result);
    return answers[0];
  };
  return host.once(key, () => host.frames.recent("other", key, ask)) as Promise<Answer<Name>>;
}

export async function answerParent(): Promise<void> {
  const { QUERIES } = await import("./system-information-queries.ts");
  sendToParent(await QUERIES[workerInput<Query>()]());
}
