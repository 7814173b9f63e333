// Each setting for a function has its effect, is refused, or is warned of.
import { expect, test } from "vitest";
import { signatureOf, warningsOf } from "./signatures.js";

const withOverride = (declaration: string, override: object) =>
  signatureOf(`#define PX_MODE_A 0\n#define PX_MODE_B 1\n${declaration};`, { functions: { px_f: override } });
const a = (override: object) => ({ params: { a: override } });

test.each([
  ["void px_f(int a)", a({ as: "boolean", name: "on" }), "f(on: boolean): void"],
  ["void px_f(int *a)", a({ enum: "PX_MODE" }), "f(): Mode"],
  ["void px_f(int *a)", a({ direction: "in" }), "f(a: Int32Array): void"],
  ["void px_f(int *a)", a({ direction: "inout" }), "f(a: number): number"],
  ["void px_f(char **a)", a({ direction: "in" }), "f(a: readonly string[]): void"],
  ["void px_f(px_point *a)", a({ direction: "out" }), "f(): Point"],
  ["void px_f(const char *a, int b)", a({ as: "bytes", length: "b" }), "f(a: Uint8Array): void"],
  ["void px_f(const char *a, int len)", a({ length: false }), "f(a: string, len: number): void"],
  ["void px_f(const void *a)", a({ as: "utf16", nullable: true }), "f(a?: string | null): void"],
  ["void px_f(void *a)", a({ kept: true }), "f(a: MemoryArg): void keeps the last a"],
  ["px_db *px_f(px_point *a)", a({ kept: true }), "Db.f(a: Point): Db keeps every a"],
  ["void px_f(void (*a)(void))", a({ kept: false }), "f(a: () => void): void"],
  ["void px_f(int a)", a({ value: "PX_MODE_B" }), "f(): void"],
  ["void px_f(void *a)", { replaces: false, ...a({ kept: true }) }, "f(a: MemoryArg): void keeps every a"],
  ["int64_t px_f(void)", { result: { as: "number" } }, "f(): number"],
  ["void *px_f(int n)", { result: { length: "n" } }, "f(n: number): Uint8Array | null"],
  ["int px_f(void)", { fails: "errno" }, "f(): number fails if < 0 with errno"],
  ["int px_f(void)", { fails: "lastError" }, "f(): void fails if 0 with lastError"],
  [
    "/** If it fails, the return value is zero. Call GetLastError for the cause. */\nint px_f(void)",
    {},
    "f(): void fails if 0 with lastError",
  ],
])("%s with %j", async (declaration, override, want) => {
  expect(await withOverride(declaration, override)).toBe(want);
});

test.each([
  ["void px_f(int a)", a({ as: "string" }), "`int` cannot be given as string"],
  ["void px_f(const char *a)", a({ as: "strings" }), "cannot be given as strings"],
  ["void px_f(int a)", a({ nullable: true }), "`int` is no pointer"],
  ["void px_f(int a)", a({ kept: true }), "passes no memory"],
  ["void px_f(px_db *a)", a({ direction: "out" }), "cannot give back"],
  ["void px_f(int a, int b)", a({ length: "b" }), "`int` is no array"],
  ["void px_f(int a, int b)", a({ name: "b" }), '"b" cannot name it'],
  ["void px_f(int a)", a({ name: "x) {} //" }), "cannot name it"],
  ["void px_f(int a)", a({ name: "class" }), "cannot name it"],
  ["double px_f(void)", { result: { as: "boolean" } }, "cannot be given as boolean"],
  ["void *px_f(void)", { result: { nullable: false } }, "stays a raw pointer"],
  ["void px_f(px_db *a)", { replaces: true }, "keeps nothing"],
  ["int px_f(px_db *a)", { result: { borrowedFrom: ["a"] } }, "no borrowed handle"],
  ["const px_point *px_f(int a)", { result: { borrowedFrom: ["a"] } }, "no handle that outlasts"],
  ["int px_f(void)", { fails: "negative", ends: [1] }, "does not throw for"],
  ["int px_f(int a)", { fails: "negative", code: "a" }, "no out-parameter"],
  ["int px_f(void)", { fails: "invalid" }, "no handle or raw pointer"],
  ["unsigned px_f(void)", { fails: "negative" }, "would never"],
  ["int px_f(void)", { fails: { unless: [] } }, "would always"],
  ["struct px_unused; int px_f(void)", { class: "px_unused" }, "has no class"],
])("%s refuses %j", async (declaration, override, message) => {
  await expect(withOverride(declaration, override)).rejects.toThrow(message);
});

test("a release function has no member to rename", async () => {
  const functions = { px_db_free: { name: "close" } };
  await expect(signatureOf("int px_f(void);", { functions })).rejects.toThrow("has no member");
});

test("kept acts on a list of structs", async () => {
  const functions = { px_f: a({ kept: true, length: "count" }) };
  expect(await warningsOf("void px_f(const px_point *a, size_t count);", { functions })).toEqual([]);
});

// Version 0.1.0 accepted these, so a config that has them must still open.
test.each([
  ["void px_f(int a)", a({ value: 1, as: "boolean" }), "`value` hides the parameter"],
  ["void px_f(px_db **a, size_t count)", a({ kept: true, ownership: "consumed" }), "a copy that lasts for the call"],
  ["void px_f(px_db *a)", a({ keptOnFailure: true }), "not consumed"],
  [
    "void px_f(char *buffer, size_t *a)",
    { params: { buffer: { length: "a" }, a: { direction: "in" } } },
    "stays hidden",
  ],
])("%s warns of %j", async (declaration, override, message) => {
  const warnings = await warningsOf(`${declaration};`, { functions: { px_f: override } });
  expect(warnings).toEqual([expect.stringMatching(/^functions\.px_f\.params\.a\.\w+ in the config has no effect/)]);
  expect(warnings[0]).toContain(message);
});

test("a type with no class takes no setting for one", async () => {
  const header = "struct px_unused { int *a, n; }; int px_f(void);";
  expect(await warningsOf(header, { classes: { px_unused: { independent: true } } })).toEqual([
    "classes.px_unused.independent in the config has no effect: px_unused has no class",
  ]);
  const classes = { px_unused: { fields: { a: { length: "n" } } } };
  await expect(signatureOf(header, { classes })).rejects.toThrow("has no class");
});
