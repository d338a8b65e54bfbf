// Builds the standalone program and the .deb into build/, for this machine's architecture, and prints their paths.
import path from "node:path";
import { projectRoot } from "./bundle.mjs";
import { buildDeb } from "./deb.mjs";
import { thirdPartyNotices } from "./notices.mjs";
import { buildStandalone } from "./standalone.mjs";

process.umask(0o022);
const program = path.join(projectRoot, "build/sysstatus");
const inputs = await buildStandalone(program);
console.log(program);
console.log(await buildDeb(program, thirdPartyNotices(inputs)));
