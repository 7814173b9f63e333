// A call that stores each of two objects in the other.
import { expect, test } from "vitest";
import { collect } from "../facade/tracked.js";
import { bind } from "../support/index.js";
import { factsFile } from "./support.js";

const header = `typedef struct sheet sheet;
  typedef struct { int width; void *style; } column;
  typedef struct style style;
  sheet *sheet_new(void);
  void sheet_free(sheet *s);
  column *sheet_get_column(sheet *s);
  style *style_new(void);
  void style_free(style *s);
  void column_set_style(column *c, style *s);
  int alive(void);`;
const source = `#include <stdlib.h>
  #include "lib.h"
  struct sheet { column first; };
  struct style { column *user; };
  static int count;
  sheet *sheet_new(void) { count++; return calloc(1, sizeof(sheet)); }
  void sheet_free(sheet *s) { count--; free(s); }
  column *sheet_get_column(sheet *s) { return &s->first; }
  style *style_new(void) { count++; return calloc(1, sizeof(style)); }
  void style_free(style *s) { count--; free(s); }
  void column_set_style(column *c, style *s) { c->style = s; s->user = c; }
  int alive(void) { return count; }`;

const facts = await factsFile(header, {
  column_set_style: { params: { 0: { fate: "stored", holder: 1 }, 1: { fate: "stored", holder: 0, inPlace: true } } },
});
const functions = { column_set_style: { params: { s: { ownership: "borrowed" } } } };
const bound = await bind({
  header,
  source,
  files: { "facts.json": facts },
  options: { facts: "facts.json", functions },
});
const lib = await bound.index();

function joined() {
  const pair = [new lib.Sheet(), new lib.Style()];
  pair[0].getColumn().setStyle(pair[1]);
  return pair;
}

test.each([0, 1])("each holds the other, and both go with the last: %i first", (first) => {
  const pair = joined();
  pair[first].dispose();
  expect(lib.alive()).toBe(2);
  pair[1 - first].dispose();
  expect(lib.alive()).toBe(0);
});

test("the collector takes both", async () => {
  joined();
  await collect(() => lib.alive() === 0);
  expect(lib.alive()).toBe(0);
});
