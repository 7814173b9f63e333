// longjmp never crosses JavaScript.
import { expect, test } from "vitest";
import { bind, testWith } from "../support/index.js";

const SPELLINGS = {
  gnu: "__attribute__((noreturn)) void lib_raise_gnu(void)",
  underscored: "__attribute__((cold, __noreturn__)) void lib_raise_underscored(void)",
  keyword: "_Noreturn void lib_raise_keyword(void)",
  standard: "[[noreturn]] void lib_raise_standard(void)",
  declspec: "__declspec(noreturn) void lib_raise_declspec(void)",
  macro: "LIB_NORETURN void lib_raise_macro(void)",
};

const binding = await bind({
  header: `#define LIB_NORETURN
    int lib_protect(int (*visit)(void));
    ${Object.values(SPELLINGS).join(";\n")};
    void lib_raise_configured(void);
    _Noreturn void lib_excused(void);
    #define lib_raise_alias() lib_raise_gnu()`,
  source: `#include <setjmp.h>
    static jmp_buf back;
    void lib_raise_configured(void) { longjmp(back, 1); }
    void lib_excused(void) {}
    int lib_protect(int (*visit)(void)) { return setjmp(back) ? -1 : visit(); }
    ${Object.keys(SPELLINGS)
      .map((name) => `void lib_raise_${name}(void) { longjmp(back, 1); }`)
      .join("\n")}`,
  options: { functions: { lib_raise_configured: { jumps: true }, lib_excused: { jumps: false } } },
});
const [lib, ffi] = [await binding.index(), await binding.ffi()];

test.each([...Object.keys(SPELLINGS), "alias", "configured"])("%s", (name) => {
  const refusal = `lib_raise_${name} cannot be called inside a closure`;
  expect(() => ffi.lib_protect(() => ffi[`lib_raise_${name}`]())).toThrow(refusal);
  expect(() => lib.protect(() => lib[`raise${name[0].toUpperCase()}${name.slice(1)}`]())).toThrow(refusal);
  expect(lib.protect(() => 4)).toBe(4);
});

test("the config can excuse one", () => expect(lib.protect(() => lib.excused())).toBe(0));

test("nor the closure of another binding", async () => {
  const other = await bind({
    header: "int px_run(int (*visit)(void));",
    source: "int px_run(int (*f)(void)) { return f(); }",
  });
  const { px_run } = await other.ffi();
  expect(() => px_run(() => ffi.lib_raise_gnu())).toThrow("cannot be called inside a closure");
});

testWith(["liblua5.4-dev"], "Lua's errors are refused once the config names them, and the state goes on", async () => {
  const jumping = [
    "lua_error",
    "luaL_error",
    "luaL_argerror",
    "luaL_typeerror",
    "lua_yieldk",
    "luaL_check*",
    "luaL_opt*",
  ];
  const functions = Object.fromEntries(jumping.map((name) => [name, { jumps: true }]));
  const binding = await bind({ options: { headers: ["lua5.4/lua.h", "lua5.4/lauxlib.h"], functions } });
  using lua = (await binding.index()).State.lNewstate();
  for (const raise of [(state) => state.lError("no"), (state) => state.lCheckinteger(1)]) {
    lua.pushcfunction(raise);
    expect(() => lua.pcall(0, 0, 0)).toThrow("cannot be called inside a closure");
  }
  lua.lLoadstring("return 6 * 7");
  lua.pcall(0, 1, 0);
  expect(lua.tointeger(-1)).toBe(42n);
});

testWith(["libpng-dev"], "libpng's png_error is refused in a closure, from its header alone", async () => {
  const png = await (await bind({ options: { headers: "png.h" } })).ffi();
  using onWarning = png.png_error_ptr.callback((from) => png.png_error(from, "fatal after all"));
  const reader = png.png_create_read_struct(png.PNG_LIBPNG_VER_STRING, null, null, onWarning);
  expect(() => png.png_warning(reader, "odd")).toThrow("png_error cannot be called inside a closure");
  png.png_destroy_read_struct([reader], null, null);
});
