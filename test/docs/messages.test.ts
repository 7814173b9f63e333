// Provokes each message that the troubleshooting page quotes in a ```text message fence. There, … stands for any text.
import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, output, project, run } from "../support/index.js";
import { samplesOf } from "./pages.js";

const HEADER = `
#include <stdarg.h>
#include <stdint.h>
typedef struct shop shop;
typedef struct item item;
shop *shop_new(const char *name);
void shop_free(shop *s);
item *item_new(void);
void item_free(item *i);
item *shop_get_item(shop *s);
/** Returns a new item, which must be freed with item_free(). */
item *shop_order(shop *s);
/** Takes ownership of i. */
void shop_add(shop *s, item *i);
void shop_insert(shop *s, item *i);
void shop_set_floor(shop *s, uint8_t floor);
void shop_set_id(shop *s, int64_t id);
void shop_get_size(shop *s, int *size);
/** key must hold at least 16 bytes. */
void shop_read_key(shop *s, uint8_t *key);
void shop_foreach(shop *s, void (*visit)(int price));
void shop_ring(void);
const char *shop_get_sign(shop *s);
int shop_log(const char *format, ...);
int shop_open_late(void);
int shop_vlog(const char *format, va_list args);
static inline int shop_twice(int n) { return 2 * n; }
#define shop_half(n) ((n) / 2)
SHOP_API int shop_count(shop *s);
`;

const SOURCE = String.raw`
#define SHOP_API
#include <stdlib.h>
#include "shop.h"
static void (*kept)(int);
shop *shop_new(const char *name) { return malloc(8); }
void shop_free(shop *s) { free(s); }
item *shop_get_item(shop *s) { return (item *)s; }
item *shop_order(shop *s) { return NULL; }
void shop_get_size(shop *s, int *size) { size[0] = size[1] = 1; }
void shop_foreach(shop *s, void (*visit)(int)) { kept = visit; }
void shop_ring(void) { kept(1); }
const char *shop_get_sign(shop *s) { return "caf\xe9"; }
void shop_add(shop *s, item *i) {}
void shop_set_floor(shop *s, uint8_t floor) {}
void shop_set_id(shop *s, int64_t id) {}
int shop_log(const char *format, ...) { return 0; }
`;

const MISTAKES = String.raw`
import { log, openLate, ring, Shop } from "./generated/shop/index.js";
const forgotten = new Shop("a");
const shop = new Shop("b");
const item = shop.getItem();
for (const mistake of [
  () => new Shop(null),
  () => new Shop("a\0"),
  () => shop.setFloor(300),
  () => shop.setId(2 ** 60),
  () => shop.readKey(new Uint8Array(4)),
  () => shop.add(item),
  () => shop.order(),
  () => shop.getSize(),
  () => shop.getSign(),
  () => (shop.foreach(() => {}), ring()),
  () => log("%d", 1),
  () => openLate(),
  () => (shop.dispose(), shop.setFloor(1)),
  () => item.pointer,
]) {
  try {
    mistake();
  } catch (error) {
    console.log(String(error));
  }
}
`;

function provoked(): string {
  const cwd = project({
    "shop.h": HEADER,
    "shop.c": SOURCE,
    "mistakes.js": MISTAKES,
    "foreign.js": 'import { ring } from "./mac/index.js"; ring();',
    "partial.h": "#include <other/thing.h>\n",
    "demanding.h": "#error define something\n",
    "misspelt.json": JSON.stringify({ headers: "shop.h", functions: { shop_ad: { name: "add" } } }),
  });
  const generate = (args: string) => cli(args.split(" "), { cwd });
  const node = (file: string, env = {}) => run(process.execPath, [file], { cwd, env });
  output("cc", ["-shared", "-fPIC", "shop.c", "-o", "built.so"], { cwd });
  return [
    generate("shop.h --format js"),
    generate("shop.h --format js --exclude shop_ring --check"),
    generate("shop.h --format js --target aarch64-apple-darwin --out mac"),
    generate("nothing.h"),
    generate("partial.h"),
    generate("demanding.h"),
    generate("--config misspelt.json"),
    node("mistakes.js"),
    node("mistakes.js", { GEN_FACADE_SHOP_PATH: join(cwd, "built.so"), GEN_FACADE_DEBUG: "1" }),
    node("foreign.js"),
  ]
    .map(({ stdout, stderr }) => stdout + stderr)
    .join("\n");
}

const patternOf = (quote: string) => new RegExp(quote.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&").replaceAll("…", ".+"));

test("the troubleshooting page quotes real messages", () => {
  const quotes = samplesOf("docs/troubleshooting.md")
    .filter(({ label }) => label === "message")
    .flatMap(({ text }) => text.trimEnd().split("\n"));
  const printed = provoked();
  expect(quotes.length).toBeGreaterThan(20);
  expect(
    quotes.filter((quote) => !patternOf(quote).test(printed)),
    printed,
  ).toEqual([]);
});
