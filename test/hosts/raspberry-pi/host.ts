import { RUNNING } from "../../support/bus.ts";
import { APT_FILES, aptGet, interfaces, ip, last, linux } from "../parts.ts";

/** A warm board on Wi-Fi, with no model name in cpuinfo, a thermal zone, and a newer kernel in /boot. */
export default {
  files: {
    ...linux({
      hostname: "raspberrypi",
      os: "Raspbian GNU/Linux 12 (bookworm)",
      kernel: "6.6.51+rpt-rpi-v8",
      daysUp: 0.14,
      load: "1.31 0.92 0.60",
      cpu: { cores: 4 },
      memory: { total: 1848, available: 1320 },
      swap: { total: 200, free: 164 },
    }),
    ...interfaces({ eth0: "down", wlan0: "up" }),
    ...APT_FILES,
    "/sys/firmware/devicetree/base/model": "Raspberry Pi 4 Model B Rev 1.4\0",
    "/sys/devices/system/cpu/cpu0/cpufreq/scaling_cur_freq": "1500000\n",
    "/sys/class/thermal/thermal_zone0/type": "cpu-thermal\n",
    "/sys/class/thermal/thermal_zone0/temp": "72549\n",
    "/boot/vmlinuz-6.6.51+rpt-rpi-v8": "",
    "/boot/vmlinuz-6.6.62+rpt-rpi-v8": "",
    "/boot/vmlinuz-6.6.74+rpt-rpi-2712": "",
  },
  hoursOld: { "/var/lib/apt/lists": 45 * 24 },
  mounts: [
    ["/", "ext4", { source: "/dev/mmcblk0p2", size: 29, used: 0.41, rotational: false }],
    ["/boot/firmware", "vfat", { source: "/dev/mmcblk0p1", size: 0.5, used: 0.13, rotational: false }],
    ["/media/usb", "exfat", { source: "/dev/sda1", size: 931, used: 0.66, rotational: true }],
  ],
  programs: {
    "apt-get": aptGet(["raspi-config", "rpi-eeprom", "tzdata"]),
    ip: ip({ wlan0: ["192.0.2.31/24"] }),
    last: last(
      ["pi", "pts/0", "192.0.2.5", "2026-07-15T17:40", "still logged in"],
      ["pi", "tty1", "", "2026-07-15T11:02", "crash"],
    ),
  },
  units: { "ssh.service": RUNNING, "cron.service": RUNNING },
};
