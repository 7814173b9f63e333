import { setImmediate } from "node:timers/promises";
import { bind } from "../support/index.js";

// Never gives memory back, so that every use after free and double free is seen and none crashes.
const TRACKER = `
#include <stdlib.h>
#include <string.h>
#include "lib.h"
typedef struct { int alive; } block;
static int live_blocks, fault_count;
static void *tracked_alloc(size_t size) {
  block *b = calloc(1, 16 + size);
  b->alive = 1;
  __atomic_add_fetch(&live_blocks, 1, __ATOMIC_SEQ_CST);
  return (char *)b + 16;
}
static void touch(const void *p) { if (!((const block *)((const char *)p - 16))->alive) fault_count++; }
static void tracked_free(void *p) {
  touch(p);
  ((block *)((char *)p - 16))->alive = 0;
  __atomic_sub_fetch(&live_blocks, 1, __ATOMIC_SEQ_CST);
}
static char *tracked_text(const char *text) { return strcpy(tracked_alloc(strlen(text) + 1), text); }
int lib_live(void) { return live_blocks; }
int lib_faults(void) { return fault_count; }
`;

/** A library whose C can use tracked_alloc, tracked_free, tracked_text and touch. Its façade has live() and faults(). */
export async function trackedLibrary(header: string, source: string, options = {}) {
  const binding = await bind({
    header: `#include <stdbool.h>\n#include <stddef.h>\n#include <stdint.h>\nint lib_live(void);\nint lib_faults(void);\n${header}`,
    source: TRACKER + source,
    options,
  });
  return { binding, lib: await binding.index(), ffi: await binding.ffi() };
}

/** Collects garbage until finalizers have had their turns, or `done` says so. */
export async function collect(done = () => false, rounds = 6) {
  for (let round = 0; round < rounds && !done(); round++) {
    await setImmediate();
    globalThis.gc();
    await setImmediate();
  }
}
