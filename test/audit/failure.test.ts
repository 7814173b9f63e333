// Arguments that C takes over unless the call fails.
import { expect, test } from "vitest";
import { audited, SILENT, silence } from "../support/audit.js";
import { cli, project } from "../support/index.js";

const FILES = {
  "box.h": `typedef struct item item;
    typedef struct box box;
    item *item_new(void);
    void item_free(item *i);
    box *box_new(void);
    void box_free(box *b);
    int box_admit(box *b, item *i);
    int item_ship(item *i, int is_open);
    int item_gamble(item *i, int outcome);`,
  "box.c": `#include <stdlib.h>
    #include "box.h"
    struct item { long weight[4]; };
    struct box { item *only; };
    item *item_new(void) { return calloc(1, sizeof(item)); }
    void item_free(item *i) { free(i); }
    box *box_new(void) { return calloc(1, sizeof(box)); }
    void box_free(box *b) { free(b->only); free(b); }
    int box_admit(box *b, item *i) { if (b->only) return -1; b->only = i; return 0; }
    int item_ship(item *i, int is_open) { if (!is_open) return -1; free(i); return 0; }
    int item_gamble(item *i, int outcome) { if (outcome) free(i); return outcome > 0 ? 0 : -1; }`,
  "gen-facade.config.json": JSON.stringify({
    headers: "box.h",
    sources: "box.c",
    format: "js",
    facts: "box.facts.json",
    functions: {
      box_admit: { fails: "negative" },
      item_ship: { fails: "negative" },
      item_gamble: { fails: "negative" },
    },
  }),
  "main.mjs": `import { Box, Item } from "./generated/box/index.js";
    function offer(take) {
      const item = new Item();
      try { take(item); } catch {}
      item.dispose();
    }
    for (const isOpen of [1, 0]) offer((item) => item.ship(isOpen));
    for (const outcome of [1, 0, -1]) offer((item) => item.gamble(outcome));
    const [box, first] = [new Box(), new Item()];
    box.admit(first);
    offer((item) => box.admit(item));
    box.dispose();
    first.dispose();`,
};

test("the advice is keptOnFailure where only failures leave the argument, and --fix records it", () => {
  const cwd = project(FILES);
  const run = (flags = []) => {
    expect(cli([], { cwd }).status).toBe(0);
    return audited([process.execPath, "main.mjs"], { cwd, flags });
  };
  const advice = (name, setting) => `functions: { ${name}: { params: { i: { ${setting} } } } }`;
  expect(run(["--fix"]).findings.map(({ line }) => line)).toEqual([
    advice("box_admit", 'ownership: "consumed", keptOnFailure: true'),
    advice("item_gamble", 'ownership: "unknown"'),
    advice("item_ship", 'ownership: "consumed", keptOnFailure: true'),
  ]);
  expect(silence(run())).toEqual({ ...SILENT, printed: "" });
});
