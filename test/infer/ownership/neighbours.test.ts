// Releasers that are no functions of the library: those of a library that it includes, and variables.
import { expect, test } from "vitest";
import { bind, typeCheck } from "../../support/index.js";

test("the façade calls both kinds, and ffi.ts does not export the other library's", async () => {
  const binding = await bind({
    files: { "other.h": "typedef struct Tree Tree; void x_tree_free(Tree *t);" },
    header: `#include "other.h"
      extern void (*lib_free)(void *p);
      Tree *lib_parse(void); char *lib_escape(const char *s); int lib_freed(void); void lib_count_tens(void);`,
    source: `#include <stdlib.h>
      #include <string.h>
      #include "other.h"
      static int freed;
      static void by_ones(void *p) { freed += 1; free(p); }
      static void by_tens(void *p) { freed += 10; free(p); }
      void (*lib_free)(void *p) = by_ones;
      void x_tree_free(Tree *t) { freed += 100; free(t); }
      Tree *lib_parse(void) { return malloc(1); }
      char *lib_escape(const char *s) { return strdup(s); }
      int lib_freed(void) { return freed; }
      void lib_count_tens(void) { lib_free = by_tens; }`,
    options: { excludeHeaders: ["other.h"] },
  });
  const [ffi, index] = [await binding.ffi(), await binding.index()];
  expect(ffi).not.toHaveProperty("x_tree_free");
  expect(index.escape("a")).toBe("a");
  ffi.lib_count_tens();
  expect(index.escape("b")).toBe("b");
  new index.Tree().dispose();
  expect(ffi.lib_freed()).toBe(111);
  expect(await typeCheck(binding.out)).toBe("");
});
