import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const pagesIn = (directory, options) =>
  fs
    .readdirSync(directory, options)
    .flatMap((name) => (name.endsWith(".md") ? path.join(directory, name) : []));
const manual = [...pagesIn("."), ...pagesIn("docs")];
const pages = [
  ...manual,
  ...pagesIn("test", { recursive: true }).filter((name) => name.endsWith("README.md")),
];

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
  expect(manual.filter((page) => page !== "README.md" && !listed.includes(page))).toEqual([]);
});
