import fs from "node:fs";
import { sh } from "./vm.ts";

/** Under CAPTURE_FIXTURES, stores what each command prints as a file of `folder` in test/fixtures. */
export async function captureOutputs(folder, commands) {
  if (!process.env.CAPTURE_FIXTURES) return;
  fs.mkdirSync(`test/fixtures/${folder}`, { recursive: true });
  for (const [name, command] of Object.entries(commands))
    fs.writeFileSync(`test/fixtures/${folder}/${name}`, `${await sh(command)}\n`);
}
