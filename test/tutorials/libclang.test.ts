import { tutorial } from "./tutorial.js";

tutorial("libclang: visiting the declarations of a file", {
  debian: ["libclang-14-dev"],
  bindings: { clang: { headers: "clang-c/Index.h", includeDirs: "/usr/lib/llvm-14/include", library: "clang-14" } },
  library: "clang",
  // The same calls from C leave these too: LLVM's registries, and one block of the parser's that has no symbol.
  singleton: ["libLLVM", " 120 bytes in 1 blocks"],
  program: `
    import * as clang from "./clang/index.js";

    const contents = new TextEncoder().encode("int add(int a, int b);\\nstruct point { int x; };\\n");
    using index = new clang.Index(0, 0);
    using unit = index.parseTranslationUnit("t.c", [], [new clang.UnsavedFile({ filename: "t.c", contents })], 0);
    const root = unit.getTranslationUnitCursor();
    await collect();
    clang.visitChildren(root, (cursor) => {
      using name = clang.getCursorSpelling(cursor);
      using type = clang.getTypeSpelling(clang.getCursorType(cursor));
      console.log(clang.getCString(name), "is", clang.getCString(type));
      return clang.ChildVisitResult.Recurse;
    }, clang.nullptr);
    await collect();`,
  prints: "add is int (int, int)\na is int\nb is int\npoint is struct point\nx is int\n",
});
