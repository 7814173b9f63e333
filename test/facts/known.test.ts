import { expect, test } from "vitest";
import { knownFacts } from "../../src/facts/known.js";
import { signatureOf } from "../../src/facts/signature.js";
import { analyzeHeader } from "../support/index.js";

const HEADER = `
  #include <stdarg.h>
  #include <stddef.h>
  #include <stdint.h>
  #include <stdio.h>
  #ifdef _WIN32
  #define OFFSET long long
  #else
  #define OFFSET long
  #endif
  typedef struct doc Doc;
  int64_t doc_write(Doc *d, FILE *to, const uint8_t *bytes, const wchar_t *name, OFFSET at, size_t *written);
  void doc_log(Doc **d, void (*sink)(int), double level, const char *format, va_list args);
  Doc *doc_link(int flags, Doc *parent, const char *name);
  #define doc_child(name, parent) doc_link(0, parent, name)`;

test("a signature is the same on every platform", async () => {
  for (const target of ["x86_64-linux-gnu", "aarch64-apple-darwin", "x86_64-pc-windows-msvc"]) {
    const { model } = await analyzeHeader(HEADER, { target });
    expect(model.functions.slice(0, 2).map(signatureOf)).toEqual([
      "int(Doc *, FILE *, const char *, const int *, int, int *)",
      "void(Doc **, function *, double, const char *, va_list)",
    ]);
  }
});

test("facts count while the signature is the same, and a macro has its callee's", async () => {
  const [, log, link, child] = (await analyzeHeader(HEADER)).model.functions;
  const facts = { result: { is: "part", of: 1 }, params: { 2: { fate: "stored", holder: 1 } } };
  const learnt = new Map([
    ["doc_log", { signature: "void(Doc *)", facts, accepted: true }],
    ["doc_link", { signature: signatureOf(link), facts, accepted: [2] }],
  ]);
  const known = knownFacts({ learnt, seen: new Map() });
  expect([known.of(log), known.isAccepted(log, 0), known.of(link)]).toEqual([undefined, false, facts]);
  expect(known.of(child)).toEqual({ result: { is: "part", of: 1 }, params: { 0: { fate: "stored", holder: 1 } } });
  expect(["result", 0, 1].map((at) => known.isAccepted(child, at))).toEqual([false, true, false]);
});
