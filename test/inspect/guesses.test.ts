import { expect, test } from "vitest";
import { inspectJson, inspectTable } from "../../src/inspect/index.js";
import { releasersNeedingShim } from "../../src/inspect/shim-releasers.js";
import { analyzeHeader } from "../support/bind.js";

const HEADER = `
  #define PX_OK 0
  #define PX_ERR_A (-1)
  #define PX_ERR_B (-2)
  typedef struct px_map px_map;
  typedef struct px_node px_node;
  typedef struct px_text px_text;
  px_map *px_map_open(const char *path);
  void px_map_free(px_map *map);
  int px_map_measure(px_map *map, int *out_size);
  void px_map_each(px_map *map, void (*visit)(int));
  void px_map_teach(px_map *map, int (*rule)(int));
  const px_node *px_map_find(px_map *map, const px_text *key);
  px_node *px_node_new(void);
  static inline void px_node_free(px_node *node) {}`;

test("each guess is listed with lines that the config takes, and that settle it", async () => {
  const analysis = await analyzeHeader(HEADER);
  const { guesses } = inspectJson(analysis);
  expect(new Set(guesses.map(({ about }) => about))).toEqual(
    new Set(["px_map_open", "px_map_measure", "px_map_each", "px_map_teach", "px_map_find"]),
  );
  expect(inspectTable(analysis)).toContain(
    "  px_map_open assumes that C does not keep `path`\n      functions: { px_map_open: { params: { path: { kept: false } } } },  // if so\n",
  );
  for (const { about, assumes, settings } of guesses) {
    for (const { config, line } of settings) {
      expect(new Function(`return { ${line} }`)()).toEqual(config);
      const left = inspectJson(await analyzeHeader(HEADER, config)).guesses;
      expect(left.filter((each) => each.about === about && each.assumes === assumes)).toEqual([]);
    }
  }
});

test("a releaser that needs the shim is named", async () => {
  expect(releasersNeedingShim(await analyzeHeader(HEADER))).toEqual(["px_node_free"]);
});
