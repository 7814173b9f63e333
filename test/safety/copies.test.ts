// A copy that C is given with its destructor is freed exactly once, however the call ends.
import { expect, test } from "vitest";
import { cli, output, project } from "../support/index.js";

const HEADER = `#include <stddef.h>
typedef struct slot slot;
slot *slot_new(void);
void slot_free(slot *self);
void slot_set_hook(slot *self, void (*hook)(void *user), void *user);
void slot_bind(slot *self, int index, const char *text, int length, void (*destructor)(void *));
const char *slot_text(slot *self);
size_t slot_heap_in_use(void);
`;
const SOURCE = `#include <malloc.h>
#include "slot.h"
struct slot { void (*hook)(void *); void *user; const char *text; void (*destructor)(void *); };
slot *slot_new(void) { return calloc(1, sizeof(slot)); }
static void clear(slot *self) { if (self->destructor) self->destructor((void *)self->text); }
void slot_free(slot *self) { clear(self); free(self); }
void slot_set_hook(slot *self, void (*hook)(void *), void *user) { self->hook = hook; self->user = user; }
void slot_bind(slot *self, int index, const char *text, int length, void (*destructor)(void *)) {
  clear(self);
  self->text = text;
  self->destructor = destructor;
  if (self->hook) self->hook(self->user);
}
const char *slot_text(slot *self) { return self->text; }
size_t slot_heap_in_use(void) { struct mallinfo2 heap = mallinfo2(); return heap.uordblks + heap.hblkhd; }
`;
const PROGRAM = `import * as lib from "./out/index.js";
const slot = new lib.Slot();
const thrown = (call) => { try { call(); } catch (error) { return error.message; } };
const large = new Uint8Array(2 ** 22).fill(65);
const before = Number(lib.heapInUse());
const refusals = new Set(Array.from({ length: 20 }, () => thrown(() => slot.bind(0.5, large))));
const leaked = Math.trunc((Number(lib.heapInUse()) - before) / large.length);
slot.setHook(() => { throw new Error("from the hook"); });
const hooked = thrown(() => slot.bind(1, "now it is the slot's"));
console.log(JSON.stringify({ refusals: [...refusals], leaked, hooked, text: slot.text() }));
slot.dispose();`;

test("a refused argument frees the copy, and a closure's exception leaves it to C", () => {
  const cwd = project({ "slot.h": HEADER, "slot.c": SOURCE, "main.mjs": PROGRAM });
  const flags = ["--source", "slot.c", "--no-facts", "--format", "js", "--out", "out"];
  expect(cli(["slot.h", ...flags], { cwd }).status).toBe(0);
  expect(JSON.parse(output(process.execPath, ["main.mjs"], { cwd }))).toEqual({
    refusals: [expect.stringContaining("slot_bind: index must be an integer")],
    leaked: 0,
    hooked: "from the hook",
    text: "now it is the slot's",
  });
});
