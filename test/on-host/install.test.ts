import { afterAll, beforeAll, beforeEach, expect, test } from "vitest";
import { addUser, attempt, banners, CONFIG, HOOK, login, PACKAGE, put, reset, sh } from "./host.ts";

const SNIPPET = "/etc/profile.d/sysstatus.sh";

beforeAll(() => addUser("pi"));
beforeEach(reset);
afterAll(reset);

test("install and uninstall may be repeated, say what they did, and keep the config", () => {
  put(CONFIG, '{"general_info": {}} // mine');
  expect(sh("sysstatus install")).toContain(`${PACKAGE === "deb" ? "Updated" : "Wrote  "}    ${HOOK}`);
  expect(sh("sysstatus install")).toContain(`Unchanged  ${HOOK}`);
  expect(banners(login())).toBe(1);
  expect(sh("sysstatus uninstall")).toContain(`${PACKAGE === "deb" ? "Disabled" : "Removed "}   ${HOOK}`);
  expect(sh("sysstatus uninstall")).toContain("Nothing to remove");
  expect(banners(login())).toBe(0);
  expect(sh(`cat ${CONFIG}`)).toBe('{"general_info": {}} // mine');
});

test("without root it says so and changes nothing", () => {
  expect(attempt("su pi -c 'sysstatus install'")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("needs root"),
  });
  expect(attempt(`test -x ${HOOK}`).code).toBe(1);
});

test("a script of the same name that is somebody else's is neither replaced nor removed", () => {
  put(HOOK, "#!/bin/sh\necho mine\n", "755");
  expect(attempt("sysstatus install")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("did not write it"),
  });
  expect(sh(`sysstatus uninstall >/dev/null; ${HOOK}; rm ${HOOK}`)).toBe("mine\n");
});

test("the profile route shows one banner at a login, and nothing to scp or a command", () => {
  sh("sysstatus install; sysstatus install --profile");
  expect(banners(login())).toBe(1);
  expect(banners(sh("echo exit | ssh -tt pi@127.0.0.1"))).toBe(1);
  expect(
    sh(`bash -lc true; bash -c '. ${SNIPPET}'; sh -c '. ${SNIPPET}'; ssh 127.0.0.1 'bash -lc true'`),
  ).toBe("");
  expect(sh("ssh -tt 127.0.0.1 'bash -lic true' 2>/dev/null")).toBe("");
  expect(sh("scp -q /etc/hostname 127.0.0.1:/tmp/copy; cmp /etc/hostname /tmp/copy")).toBe("");
});

test("both routes at once still show one banner", () => {
  sh(
    `sysstatus install --profile; cp ${SNIPPET} /tmp/snippet; sysstatus install; cp /tmp/snippet ${SNIPPET}`,
  );
  expect(banners(login())).toBe(1);
});
