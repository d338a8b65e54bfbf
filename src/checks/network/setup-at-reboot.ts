// Bonds, addresses and default routes that no config would set up again.

import type { Host } from "../../host/host.ts";
import { readNetworkConfig } from "../../probes/network/boot-config.ts";
import { isRealInterface } from "../../probes/network/interfaces.ts";
import { listAddresses, listBondMembers, listDefaultRoutes } from "../../probes/network/inventory.ts";
import { fixedGateways } from "../../probes/network/route-origin.ts";
import { runningServices } from "../../probes/services/running-services.ts";
import { shellWord } from "../../util/shell.ts";
import { atReboot } from "../at-reboot.ts";
import type { Outlook } from "../reboot-part.ts";

/** These add addresses that stand in no file of the host. */
const ADDRESS_MOVERS = /^(?:pacemaker|ctdb|kubelet|k3s|rke2|google-guest-agent)\b/;
const DETAIL = "No network config sets it up at boot.";

const familyFlag = (address: string) => (address.includes(":") ? "-6" : "-4");

/** What no lease, router, tunnel or container engine has set up. */
async function fixedSetup(host: Host) {
  const all = await listAddresses(host);
  const isOwn = (link: string) => link === "lo" || isRealInterface(host.files, link);
  const lasting = all.filter(({ link, isPassing, isDynamic }) => isOwn(link) && (isDynamic || !isPassing));
  const routes = listDefaultRoutes(host).flatMap(({ gateway, link }) =>
    gateway && lasting.some((each) => each.link === link) ? { address: gateway, name: link } : [],
  );
  const gateways = await fixedGateways(host, [...new Set(routes.map(({ address }) => familyFlag(address)))]);
  return {
    addresses: lasting
      .filter(({ isDynamic }) => !isDynamic)
      .map(({ name, link }) => ({ address: name.replace(/\/.*/, ""), name: link })),
    routes: routes.filter(({ address }) => gateways.includes(address)),
    bonds: [...new Set(listBondMembers(host).map(({ bond }) => bond))],
  };
}

export async function networkAtReboot(host: Host): Promise<Outlook> {
  const { addresses, routes, bonds } = await fixedSetup(host);
  if (addresses.length + routes.length + bonds.length === 0) return { findings: [] };

  const { isKnown, mentions } = readNetworkConfig(host);
  const lostBonds = bonds.filter((name) => !mentions(name));
  const isLost = ({ address, name }: (typeof addresses)[number]) =>
    !mentions(address) && !lostBonds.includes(name);
  const findings = [
    ...lostBonds.map((name) =>
      atReboot(
        `bond:${name}`,
        `bond ${name} would be gone`,
        DETAIL,
        `ip -d address show dev ${shellWord(name)}`,
      ),
    ),
    ...addresses
      .filter(isLost)
      .map(({ address, name }) =>
        atReboot(
          `address:${address}`,
          `address ${address} of ${name} would be gone`,
          DETAIL,
          `ip address show dev ${shellWord(name)}`,
        ),
      ),
    ...routes
      .filter(isLost)
      .map(({ address }) =>
        atReboot(
          `route:${address}`,
          `the default route via ${address} would be gone`,
          DETAIL,
          `ip ${familyFlag(address)} route show default`,
        ),
      ),
  ];
  const isMoved = [...runningServices(host).keys()].some((unit) => ADDRESS_MOVERS.test(unit));
  if (findings.length === 0 || (isKnown && !isMoved)) return { findings };
  return { findings: [], unknowable: ["the network, which is set up by means that sysstatus does not know"] };
}
