import { expect, test } from "vitest";
import { bind, testWith } from "../support/index.js";

const headerWith = (macro: string) => `#pragma once
  int tiny_add(int a, int b);
  static inline int tiny_twice(int a) { return tiny_add(a, a); }
  #ifdef ${macro}
  static int tiny_inner(int a) { return a; }
  int tiny_add(int a, int b) { return tiny_inner(a) + b; }
  #endif`;

test.each([
  ["TINY_IMPLEMENTATION", false],
  ["TINY_IMPL", false],
  ["TINY_WITH_CODE", true],
])("a header is its own source, with %s", async (macro, showsInternals) => {
  const binding = await bind({ header: headerWith(macro), options: { sources: "lib.h", defines: [macro] } });
  const ffi = await binding.ffi();
  expect([ffi.tiny_add(1, 2), ffi.tiny_twice(4), "tiny_inner" in ffi]).toEqual([3, 8, showsInternals]);
  expect(binding.warnings).toEqual([]);
});

testWith(["liblua5.4-dev"], "of a library's C and C++ builds, the C one is taken", async () => {
  const binding = await bind({ options: { headers: "lua5.4/lua.h", include: "lua_*" } });
  expect(binding.read("ffi.ts").match(/name: "lua.*?"/g)).toEqual(['name: "lua5.4"']);
});
