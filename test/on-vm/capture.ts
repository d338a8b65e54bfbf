import fs from "node:fs";
import { LVS_ARGUMENTS } from "../../src/probes/storage/lvm.ts";
import { SCSI_ARGUMENTS, SMARTCTL_ARGUMENTS } from "../../src/probes/storage/smart.ts";
import { shellWord } from "../../src/util/shell.ts";
import { ATA, SCSI } from "./scenario.ts";
import { attempt } from "./vm.ts";

const lvs = `lvs ${LVS_ARGUMENTS.map(shellWord).join(" ")}`;
const smartctl = `smartctl ${SMARTCTL_ARGUMENTS.join(" ")}`;
const asNobody = "setpriv --reuid=65534 --regid=65534 --clear-groups";

const IN_EVERY_STATE = {
  mdstat: "cat /proc/mdstat",
  mountinfo: "grep -E ' - (ext4|btrfs) ' /proc/self/mountinfo",
  sysfs: `grep -H '' /sys/fs/ext4/*/{errors_count,last_error_time} /sys/fs/btrfs/*-*/{exclusive_operation,devices/*/dev} \
    /sys/fs/btrfs/*-*/{devinfo/*/{missing,error_stats},allocation/*/*/{used,total}_bytes}`,
  dmsetup: "dmsetup status --noflush",
  "lvs.json": lvs,
  "smartctl-nvme.json": `${smartctl} /dev/nvme0`,
};

const COMMANDS = {
  healthy: {
    ...IN_EVERY_STATE,
    "smartctl-ata.json": `${smartctl} --device=sat ${ATA}`,
    "smartctl-scsi.json": `${smartctl} ${SCSI_ARGUMENTS.join(" ")} ${SCSI}`,
    "smartctl-unprivileged.json": `${asNobody} ${smartctl} /dev/nvme0`,
    "lvs-unprivileged": `${asNobody} ${lvs} 2>&1`,
  },
  sick: IN_EVERY_STATE,
};

/** Under `npm run capture-fixtures`, stores what the kernel and the tools print in this state. */
export async function capture(state) {
  if (!process.env.CAPTURE_FIXTURES) return;
  const folder = `test/fixtures/${state}`;
  fs.mkdirSync(folder, { recursive: true });
  for (const [name, command] of Object.entries(COMMANDS[state])) {
    // A failing drive and a refusal both end in an error code, so only silence is a mistake.
    const { stdout, stderr } = await attempt(command);
    if (stdout === "") throw new Error(`nothing came from ${command}\n${stderr}`);
    fs.writeFileSync(`${folder}/${name}`, stdout);
  }
}
