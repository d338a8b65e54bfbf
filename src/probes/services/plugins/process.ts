import { type Host, runFailure } from "../../../host/host.ts";
import { runWorker } from "../../../host/worker.ts";
import type { Answers, FromPlugin, PluginSetup, Reply, Request, ToPlugin } from "./protocol.ts";

/** A plugin's own process, which answers questions until the collection ends. */
class PluginProcess {
  private readonly waiting = new Map<number, (reply: Reply) => void>();
  private readonly started: Promise<(text: string) => void>;
  private readonly ended: Promise<never>;
  private crash: string | null = null;
  private lastId = 0;

  constructor(host: Host, { name, path, settings }: PluginSetup) {
    let onStart: (send: (text: string) => void) => void = () => {};
    this.started = new Promise((resolve) => {
      onStart = resolve;
    });
    const running = runWorker(host, ["plugin", path], { onStart }, (message) =>
      this.receive(message as FromPlugin),
    );
    this.ended = running.then((result) => {
      throw this.crash === null ? runFailure("the plugin", { ...result, stderr: "" }) : new Error(this.crash);
    });
    this.ended.catch(() => undefined);
    this.send({ name, settings });
  }

  async ask(request: Request): Promise<unknown> {
    const id = ++this.lastId;
    const reply = new Promise<Reply>((resolve) => this.waiting.set(id, resolve));
    this.send({ id, request });
    const { answer, error } = await Promise.race([reply, this.ended]);
    if (error !== undefined) throw new Error(error);
    return answer;
  }

  private send(message: ToPlugin): void {
    this.started.then((write) => write(`${JSON.stringify(message)}\n`));
  }

  private receive(message: FromPlugin): void {
    if (typeof message !== "object") return;
    if ("crash" in message) this.crash ??= String(message.crash);
    else this.waiting.get(message.id)?.(message);
  }
}

export async function askPlugin<Asked extends Request>(
  host: Host,
  options: PluginSetup,
  request: Asked,
): Promise<Answers[Asked["kind"]]> {
  // Its settings come from the config, and steer code that may run as root.
  host.requireTrustedConfig();
  const key = `plugin ${options.path} ${JSON.stringify(options.settings)}`;
  const plugin = host.once(key, () => new PluginProcess(host, options));
  return host.once(`${key} ${JSON.stringify(request)}`, () => plugin.ask(request)) as Promise<
    Answers[Asked["kind"]]
  >;
}
