// A library whose count is behind a private pointer, and whose items point back to their shelf.
import { cpSync, existsSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, expect, test } from "vitest";
import { audited, SILENT, silence } from "../support/audit.js";
import { cli, OFFLINE, project, RUNTIMES, writeFiles } from "../support/index.js";

const NODE = process.execPath;
const FACTS = "gen-facade.facts.json";

const config = (out: string, release: string) =>
  JSON.stringify({
    headers: "shelf.h",
    sources: "shelf.c",
    format: "js",
    out,
    functions: {
      shelf_add: { params: { b: { ownership: "borrowed", kept: true } } },
      shelf_get_book: { result: { release } },
    },
  });

const MAIN = `const shelf = new Shelf();
  if (process.argv[2] === "added") shelf.add(new Book()); else shelf.stock();
  for (let n = 0; n < 3; n++) shelf.getBook().dispose();
  shelf.dispose();`;
const program = (folder: string) => `import { Book, Shelf } from "./${folder}/index.js";\n${MAIN}`;

const cwd = project({
  "shelf.h": `typedef struct shelf shelf;
    typedef struct book book;
    shelf *shelf_new(void);
    void shelf_free(shelf *s);
    book *book_new(void);
    void book_ref(book *b);
    void book_unref(book *b);
    void book_free(book *b);
    void shelf_add(shelf *s, book *b);
    void shelf_stock(shelf *s);
    book *shelf_get_book(shelf *s);`,
  "shelf.c": `#include <stdlib.h>
    #include "shelf.h"
    struct book { shelf *parent; int *count; };
    struct shelf { book *only; };
    shelf *shelf_new(void) { return calloc(1, sizeof(shelf)); }
    void shelf_free(shelf *s) { if (s->only) book_unref(s->only); free(s); }
    book *book_new(void) { book *b = calloc(1, sizeof *b); b->count = malloc(sizeof(int)); *b->count = 1; return b; }
    void book_ref(book *b) { ++*b->count; }
    void book_unref(book *b) { if (--*b->count == 0) book_free(b); }
    void book_free(book *b) { free(b->count); free(b); }
    void shelf_add(shelf *s, book *b) { book_ref(b); b->parent = s; s->only = b; }
    void shelf_stock(shelf *s) { s->only = book_new(); }
    book *shelf_get_book(shelf *s) { book_ref(s->only); return s->only; }`,
  "wrong.json": config("wrong", "book_free"),
  "right.json": config("right", "book_unref"),
  "wrong.mjs": program("wrong"),
  "right.mjs": program("right"),
});

beforeAll(() => {
  for (const file of ["wrong.json", "right.json"])
    expect(cli(["--config", file, "--no-facts"], { cwd })).toMatchObject({ status: 0 });
});

test.each(["stocked", "added"])("a releaser that ignores the count of a book that was %s is named alone", (how) => {
  const report = audited([NODE, "wrong.mjs", how], { cwd, flags: ["--fix", "--config", "wrong.json"] });
  expect(report).toMatchObject({
    program: { status: 0 },
    findings: [
      { kind: "wrong-release", config: { functions: { shelf_get_book: { result: { release: "book_unref" } } } } },
    ],
    warnings: [expect.stringMatching(/config contradicts.*shelf_get_book.*book_free/)],
  });
  const { seen } = JSON.parse(readFileSync(join(cwd, "wrong", FACTS), "utf8"));
  expect(seen.shelf_get_book.verdicts.result).toMatchObject({ ownership: "owned", release: "book_unref" });
  expect(seen.shelf_add).toBeUndefined();
  expect(silence(audited([NODE, "right.mjs", how], { cwd }))).toEqual({ ...SILENT, printed: "" });
});

test.each([
  ["the path of the copy", "lib/real", "dist/real", []],
  ["the default", "generated/shelf", "dist/copy", []],
  ["the config", "lib/real", "dist/copy", ["--config", "named.json"]],
  ["--out", "lib/real", "dist/copy", ["--out", "lib/real"]],
  ["nothing", "lib/real", "dist/copy", []],
])("--fix tells a folder from its backup by %s", (by, real, copy, flags) => {
  const dir = project({ "named.json": config(real, "book_unref"), "shelf.h": "", "shelf.c": "" });
  for (const to of [real, copy, "backup"]) cpSync(join(cwd, "right"), join(dir, to), { recursive: true });
  rmSync(join(dir, copy, ".gen-facade.json"));
  writeFiles(dir, { "main.mjs": program(copy) });
  const { written, warnings } = audited([NODE, "main.mjs"], { cwd: dir, flags: ["--fix", ...flags] });
  expect({ written, warnings }).toEqual(
    by === "nothing"
      ? { written: [], warnings: [expect.stringMatching(/backup or lib\/real, so nothing is written.*--out/)] }
      : { written: [join(real, FACTS)], warnings: [] },
  );
  expect(existsSync(join(dir, "backup", FACTS))).toBe(false);
});

test("under Deno it says that Deno is not watched", () => {
  const { status, warnings } = audited([...RUNTIMES.Deno, "right.mjs"], { cwd, env: OFFLINE });
  expect({ status, warnings }).toEqual({ status: 0, warnings: [expect.stringMatching(/^Deno is not watched/)] });
});
