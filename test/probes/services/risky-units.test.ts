import { expect, test } from "vitest";
import { isRiskyToRestart } from "../../../src/probes/services/risky-units.ts";

test.each([
  "docker.service",
  "docker",
  "ifup@ens3.service",
  "openvpn-server@office.service",
  "wg-quick@wg0.service",
  "systemd-nspawn@db.service",
  "snap.lxd.daemon.service",
  "nftables.service",
  "rc-local.service",
  "serial-getty@ttyS0.service",
])("%s is risky to restart", (unit) => expect(isRiskyToRestart(unit)).toBe(true));

test.each([
  "nginx.service",
  "ssh.service",
  "docker-registry.service",
  "networkd-dispatcher.service",
  "postgresql@docker.service",
  "qemu-guest-agent.service",
])("%s is not", (unit) => expect(isRiskyToRestart(unit)).toBe(false));
