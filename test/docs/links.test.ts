import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const docs = fs.readdirSync("docs").filter((name) => name.endsWith(".md"));
const pages = ["README.md", ...fs.readdirSync("test", { recursive: true }).map((name) => `test/${name}`)]
  .filter((name) => name.endsWith("README.md"))
  .concat(docs.map((name) => `docs/${name}`));

const proseOf = (page) => fs.readFileSync(page, "utf8").replace(/^ *```.*?^ *```/gms, "");

/** The anchors that GitHub gives a page's headings. */
const anchorsOf = (page) =>
  [...proseOf(page).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  [
    ...proseOf(page)
      .replace(/`[^`\n]*`/g, "")
      .matchAll(/\]\((?!https?:)([^)\s]+)\)/g),
  ].map(([, link]) => link);

function leadsSomewhere(page, link) {
  const [file, anchor] = link.split("#");
  const target = file ? path.join(path.dirname(page), file) : page;
  return fs.existsSync(target) && (!anchor || anchorsOf(target).includes(anchor));
}

test("every link leads to a file and a heading that exist", () => {
  const links = pages.flatMap((page) => linksOf(page).map((link) => [page, link]));
  expect(links).toContainEqual(["README.md", "docs/recipes.md"]);
  expect(links.filter(([page, link]) => !leadsSomewhere(page, link))).toEqual([]);
});

test("the README lists every page", () => {
  const listed = linksOf("README.md").map((link) => link.split("#")[0]);
  expect(docs.filter((name) => !listed.includes(`docs/${name}`))).toEqual([]);
});
