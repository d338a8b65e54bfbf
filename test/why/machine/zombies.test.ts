import { expect, test } from "vitest";
import { busyMachine } from "../../support/processes.ts";
import { explained } from "../../support/why.ts";

test("zombies are traced to their parent", async () => {
  const zombies = await explained(busyMachine().host({ uid: 0 }), "zombies:system");
  expect(zombies.text.at(-1)).toBe("2  php (pid 9000020, www, app.service), which is stopped");
  expect(zombies.next).toBe("ps -f -p 9000020 --ppid 9000020");
});
