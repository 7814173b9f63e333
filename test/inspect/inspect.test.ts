import { expect, test } from "vitest";
import { countUnknown, inspectJson, inspectTable, unknownDiagnostics } from "../../src/inspect/index.js";
import { analyzeHeader } from "../support/index.js";

const HEADER = `
typedef struct px_doc px_doc;
typedef struct px_page px_page;
typedef struct { unsigned flag : 3; int width; } px_box, px_rect;
int px_doc_open(const char *path, px_doc **out);
void px_doc_close(px_doc *doc);
px_page *px_page_new(void);
void px_page_free(px_page *page);
px_page *px_doc_get_page(px_doc *doc, int index);
void px_doc_add_page(px_doc *doc, px_page *page);
px_doc *px_page_source(px_page *page);
int px_measure(px_box *box);
long double px_precise(void);
`;

test("the JSON has signatures, verdicts, layouts and what was skipped", async () => {
  const report = JSON.parse(JSON.stringify(inspectJson(await analyzeHeader(HEADER))));
  expect(report.functions[0]).toEqual({
    name: "px_doc_open",
    symbol: "px_doc_open",
    variadic: false,
    result: { type: "int", abi: "i32" },
    params: [
      { name: "path", type: "const char *", abi: "pointer" },
      {
        name: "out",
        type: "px_doc **",
        abi: "pointer",
        out: true,
        ownership: "owned",
        release: "px_doc_close",
        evidence: ['its name says "open"', 'px_doc_close is named for "close"'],
      },
    ],
  });
  const fields = [
    { name: "flag", type: "unsigned int", bitOffset: 0, bits: 3 },
    { name: "width", type: "int", offset: 4 },
  ];
  expect(report.records).toEqual(["px_box", "px_rect"].map((name) => ({ name, size: 8, align: 4, fields })));
  expect(report.classes).toContainEqual(
    expect.objectContaining({ name: "Doc", type: "px_doc", release: "px_doc_close" }),
  );
  expect(report.skipped).toEqual([{ name: "px_precise", reason: expect.stringContaining("long double") }]);
});

test("the table shows classes, pairs and unknowns", async () => {
  const table = inspectTable(await analyzeHeader(HEADER));
  expect(table).toMatch(/^ {2}Doc +px_doc +px_doc_close +px_doc_close is named for "close"$/m);
  expect(table).toMatch(/^ {2}px_doc_open\(out\) +px_doc_close +its name says "open"/m);
  expect(table).toContain('px_doc_add_page(page): "add" may hand it over to doc');
  expect(table).toContain('px_page_source: { result: { release: "px_doc_close" } },');
  expect(table).toContain("unknown: 2");
});

test.each([0, 1])("line %i of each hint settles its unknown", async (choice) => {
  const { ownership } = await analyzeHeader(HEADER);
  expect(countUnknown(ownership)).toBe(2);
  const lines = unknownDiagnostics(ownership).map(({ hint }) => hint.split("\n")[choice + 1]);
  const functions = new Function(`return {${lines.join("\n")}\n}`)();
  expect(countUnknown((await analyzeHeader(HEADER, { functions })).ownership)).toBe(0);
});
