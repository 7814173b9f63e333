import { tutorial } from "./tutorial.js";

tutorial("sds: growing, trimming and joining strings", {
  debian: ["libhiredis-dev"],
  bindings: { sds: { headers: "hiredis/sds.h" } },
  library: "hiredis",
  program: `
    import { SdsHandle as Text } from "./sds/index.js";

    let text = new Text("  hello");
    for (let round = 0; round < 3; round++) {
      text = text.cat(" world".repeat(100));
      await collect();
    }
    console.log(text.toString().length);
    text.range(0, 13);
    using trimmed = text.trim(" ");
    using loud = trimmed.dup();
    loud.toupper();
    await collect();
    using number = Text.fromlonglong(42);
    using joined = Text.joinsds([trimmed, loud, number], "|");
    await collect();
    console.log(joined.toString(), trimmed.cmp(loud) > 0);`,
  prints: "1807\nhello world|HELLO WORLD|42 true\n",
});
