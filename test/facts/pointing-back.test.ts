// Facts about pointers into the caller's own objects and buffers.
import { beforeAll, expect, test } from "vitest";
import { bind } from "../support/index.js";
import { factsFile } from "./support.js";

const header = `typedef struct shelf { int size; struct book *only; } shelf;
  typedef struct book { shelf *parent; int count; } book;
  shelf *shelf_new(void);
  void shelf_free(shelf *s);
  book *book_new(void);
  void book_ref(book *b);
  void book_unref(book *b);
  void shelf_add(shelf *s, book *b);
  int freed_so_far(void);
  const char *spell(char *buf, unsigned size);
  void pack_long(unsigned char *b, int value);
  void pack_pair(unsigned char *b, int value);`;

const source = `#include <stdlib.h>
  #include <string.h>
  #include "lib.h"
  static int freed;
  shelf *shelf_new(void) { shelf *s = calloc(1, sizeof *s); s->size = 7; return s; }
  void shelf_free(shelf *s) { freed = freed * 10 + 1; if (s->only) book_unref(s->only); s->size = -1; free(s); }
  book *book_new(void) { book *b = calloc(1, sizeof *b); b->count = 1; return b; }
  void book_ref(book *b) { b->count++; }
  void book_unref(book *b) { if (--b->count == 0) freed = freed * 10 + 2, free(b); }
  void shelf_add(shelf *s, book *b) { book_ref(b); b->parent = s; s->only = b; }
  int freed_so_far(void) { int all = freed; freed = 0; return all; }
  const char *spell(char *buf, unsigned size) { strncpy(buf, "abc", size); return buf; }
  void pack_long(unsigned char *b, int value) { memcpy(b, &value, 4); }
  void pack_pair(unsigned char *b, int value) { memcpy(b, &value, 2); }`;

let bound: Awaited<ReturnType<typeof bind>>;
let lib: Awaited<ReturnType<typeof bound.index>>;
beforeAll(async () => {
  const writesArray = { params: { 0: { fate: "used", readFirst: false, writes: "array" } } };
  const facts = await factsFile(
    header,
    {
      shelf_add: { params: { 0: { fate: "stored", holder: 1, inPlace: true }, 1: { fate: "stored", holder: 0 } } },
      spell: { result: { is: "argument", of: 0 } },
      pack_long: writesArray,
      pack_pair: writesArray,
    },
    { seen: { shelf_add: { verdicts: { 1: { ownership: "borrowed", saw: "left" } } } } },
  );
  const functions = { pack_pair: { params: { b: { direction: "in", minLength: 2 } } } };
  bound = await bind({ header, source, files: { "facts.json": facts }, options: { facts: "facts.json", functions } });
  lib = await bound.index();
});

test("an item holds the container that it points back to, which is still released first", () => {
  const [shelf, book] = [new lib.Shelf(), new lib.Book()];
  shelf.add(book);
  shelf.dispose();
  expect([lib.freedSoFar(), book.parent.size]).toEqual([0, 7]);
  book.dispose();
  expect(lib.freedSoFar()).toBe(12);
});

test("with the item disposed first, both go with the container", () => {
  const [shelf, book] = [new lib.Shelf(), new lib.Book()];
  shelf.add(book);
  book.dispose();
  expect(lib.freedSoFar()).toBe(0);
  shelf.dispose();
  expect(lib.freedSoFar()).toBe(12);
});

test("text that is the caller's buffer ends with it", () => {
  const bytes = new TextEncoder().encode("ZZZZZZZ\0");
  expect([lib.spell(bytes.subarray(0, 2)), lib.spell(bytes)]).toEqual(["ab", "abc"]);
});

test("an array that C writes, with no length, is a guess until the config gives one", () => {
  const { guesses } = JSON.parse(bound.read(".gen-facade.json")).assumes;
  expect(guesses.filter(([about]) => about.startsWith("pack_"))).toEqual([
    ["pack_long", "`b` is long enough for all that C reads or writes", 0, "fits"],
  ]);
  expect(() => lib.packPair(new Uint8Array(1), 1)).toThrow(RangeError);
});
