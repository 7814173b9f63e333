import { tutorial } from "./tutorial.js";

tutorial("Lua calls several functions of the program, one of which fails", {
  debian: ["liblua5.4-dev"],
  bindings: { lua: { headers: ["lua5.4/lua.h", "lua5.4/lauxlib.h", "lua5.4/lualib.h"] } },
  library: "liblua",
  program: `
    import { State } from "./lua/index.js";

    using lua = State.lNewstate();
    lua.lOpenlibs();
    const functions: Record<string, (state: State) => number> = {
      add(state) {
        state.pushinteger(state.tointeger(1) + state.tointeger(2));
        return 1;
      },
      reversed(state) {
        state.pushlstring(state.tolstringBytes(1)?.reverse() ?? "");
        return 1;
      },
      // lua_error would jump over this function, so it fails as Lua's own io.open does.
      half(state) {
        const { result, isnum } = state.tointegerx(1);
        if (isnum) {
          state.pushinteger(result / 2n);
          return 1;
        }
        state.pushnil();
        state.pushstring("not an integer");
        return 2;
      },
    };
    for (const [name, closure] of Object.entries(functions)) {
      lua.pushcfunction(closure);
      lua.setglobal(name);
      await collect();
    }
    for (const code of ["return add(40, half(4))", "return reversed('\\\\255ab'):byte(3)", "assert(half('x'))"]) {
      lua.lLoadstring(code);
      await collect();
      const status = lua.pcall(0, 1, 0);
      console.log(status, lua.tolstring(-1)?.replace(/^.*: /, ""));
      lua.settop(0);
    }`,
  prints: "0 42\n0 255\n2 not an integer\n",
});
