import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

const pagesIn = (directory, options) =>
  fs
    .readdirSync(directory, options)
    .flatMap((name) => (name.endsWith(".md") ? path.join(directory, name) : []));
const forContributors = ["docs/architecture.md", ...pagesIn("docs/contributing")];
const manual = [...pagesIn("."), ...pagesIn("docs")].filter((page) => !forContributors.includes(page));
const pages = [
  ...manual,
  ...forContributors,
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

test.each([
  ["README.md", manual],
  ["CONTRIBUTING.md", forContributors],
])("%s lists every page that is meant for its readers", (index, wanted) => {
  const listed = linksOf(index).map((link) => link.split("#")[0]);
  expect(wanted.filter((page) => page !== index && !listed.includes(page))).toEqual([]);
});
