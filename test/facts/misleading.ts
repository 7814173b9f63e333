// A library whose names say the opposite of what its code does, and the facts that its code shows.
export const HEADER = `
#include <stddef.h>
typedef struct kit_box kit_box;
typedef struct kit_item kit_item;
typedef struct kit_point { int x, y; } kit_point;
int kit_live(void);
kit_box *kit_box_new(void);
void kit_box_free(kit_box *box);
kit_item *kit_item_new(int value);
void kit_item_free(kit_item *item);
int kit_item_value(const kit_item *item);

typedef struct kit_theme kit_theme;
kit_theme *kit_theme_new(void);
void kit_theme_free(kit_theme *theme);
int kit_theme_size(const kit_theme *theme);
kit_item *kit_box_create_item(kit_box *box);
kit_item *kit_box_get_item(kit_box *box);
kit_item *kit_peek(int value);

void kit_box_show(kit_box *box, kit_item *item);
void kit_box_add(kit_box *box, kit_item *item);
void kit_box_watch(kit_box *box, kit_item *item);
void kit_item_visit(kit_item *item, kit_box *box);
int kit_box_weigh(kit_box *box, kit_item *item);
kit_item *kit_box_peek_shown(kit_box *box);
void kit_box_check(kit_box *box, kit_item *item);

void kit_box_print(kit_box *box, const char *text);
int kit_box_printed(kit_box *box);
void kit_box_greet(kit_box *box, const char *text);
void kit_box_set_title(kit_box *box, const char *title);
void kit_box_aim(kit_box *box, const kit_point *point);
int kit_box_aimed(kit_box *box);
int kit_each(int (*visit)(int index), int count);
int kit_again(void);
int kit_measure(const char *text);

void kit_box_get_width(kit_box *box, int *width);
void kit_box_tally(kit_box *box, int *spot);
void kit_box_get_total(kit_box *box, int *total);
void kit_box_get_level(kit_box *box, int *level);
void kit_box_tick(kit_box *box);
int kit_box_is_ready(kit_box *box, int mode);
void kit_fail(void);
void kit_check(int value);
`;

export const SOURCE = `
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>
#include "kit.h"
struct kit_item { int value; };
struct kit_theme { int size; };
struct kit_box { int width; kit_item inner; kit_item *shown, *watched; const char *text; char *greeting; const kit_point *point; int *level; };
static int live;
static kit_theme theme = { 12 };
static int (*visitor)(int);
static jmp_buf top;

int kit_live(void) { return live; }
kit_box *kit_box_new(void) { kit_box *box = calloc(1, sizeof *box); box->inner.value = 7; live++; return box; }
void kit_box_free(kit_box *box) { if (box->shown) kit_item_free(box->shown); free(box->greeting); free(box); live--; }
kit_item *kit_item_new(int value) { kit_item *item = malloc(sizeof *item); item->value = value; live++; return item; }
void kit_item_free(kit_item *item) { free(item); live--; }
int kit_item_value(const kit_item *item) { return item->value; }

kit_theme *kit_theme_new(void) { return &theme; }
void kit_theme_free(kit_theme *theme) { free(theme); }
int kit_theme_size(const kit_theme *theme) { return theme->size; }
kit_item *kit_box_create_item(kit_box *box) { return &box->inner; }
kit_item *kit_box_get_item(kit_box *box) { return kit_item_new(box->inner.value); }
kit_item *kit_peek(int value) { return kit_item_new(value); }

void kit_box_show(kit_box *box, kit_item *item) { box->shown = item; }
void kit_box_add(kit_box *box, kit_item *item) { box->width += item->value; }
void kit_box_watch(kit_box *box, kit_item *item) { box->watched = item; }
void kit_item_visit(kit_item *item, kit_box *box) { box->watched = item; }
int kit_box_weigh(kit_box *box, kit_item *item) { int value = item->value + box->width; kit_item_free(item); return value; }
kit_item *kit_box_peek_shown(kit_box *box) { return box->shown; }
void kit_box_check(kit_box *box, kit_item *item) { box->shown = NULL; kit_item_free(item); }

void kit_box_print(kit_box *box, const char *text) { box->text = text; }
int kit_box_printed(kit_box *box) { return atoi(box->text); }
void kit_box_greet(kit_box *box, const char *text) { box->greeting = (char *)text; }
void kit_box_set_title(kit_box *box, const char *title) { box->width = (int)strlen(title); }
void kit_box_aim(kit_box *box, const kit_point *point) { box->point = point; }
int kit_box_aimed(kit_box *box) { return box->point->x; }
int kit_each(int (*visit)(int), int count) { visitor = visit; return count; }
int kit_again(void) { return visitor(20); }
int kit_measure(const char *text) { return text ? (int)strlen(text) : 99; }

void kit_box_get_width(kit_box *box, int *width) { for (int i = 0; i < box->width; i++) width[i] = i + 1; }
void kit_box_tally(kit_box *box, int *spot) { *spot = box->width; }
void kit_box_get_total(kit_box *box, int *total) { *total += box->inner.value; }
void kit_box_get_level(kit_box *box, int *level) { box->level = level; }
void kit_box_tick(kit_box *box) { *box->level = 5; }
int kit_box_is_ready(kit_box *box, int mode) { if (mode < 0) return -1; if (box->width > mode) return 1; return 0; }
void kit_fail(void) { longjmp(top, 1); }
void kit_check(int value) { if (value < 0) longjmp(top, 1); }
`;

const fresh = (releaser: string) => ({ result: { is: "fresh", freedBy: [releaser] } });
const second = (facts: object) => ({ params: { 1: facts } });
const inBox = (freedWithHolder: boolean) => second({ fate: "stored", holder: 0, freedWithHolder });

export const FACTS = {
  kit_box_new: fresh("kit_box_free"),
  kit_box_free: { params: { 0: { fate: "freed" } } },
  kit_item_new: fresh("kit_item_free"),
  kit_item_free: { params: { 0: { fate: "freed" } } },
  kit_theme_new: { result: { is: "static" } },
  kit_box_create_item: { result: { is: "part", of: 0 } },
  kit_box_get_item: fresh("kit_item_free"),
  kit_peek: fresh("kit_item_free"),
  kit_box_show: inBox(true),
  kit_box_add: second({ fate: "used" }),
  kit_box_watch: second({ fate: "stored", holder: 0 }),
  kit_item_visit: { params: { 0: { fate: "stored", holder: 1, freedWithHolder: false } } },
  kit_box_weigh: second({ fate: "freed" }),
  kit_box_check: second({ fate: "freed" }),
  kit_box_print: inBox(false),
  kit_box_greet: inBox(true),
  kit_box_set_title: second({ fate: "used" }),
  kit_box_aim: inBox(false),
  kit_each: { params: { 0: { fate: "stored", holder: "library" } } },
  kit_measure: { params: { 0: { fate: "used", nullTested: true } } },
  kit_box_get_width: second({ fate: "used", readFirst: false, writes: "array" }),
  kit_box_tally: second({ fate: "used", readFirst: false, writes: "one" }),
  kit_box_get_total: second({ fate: "used", readFirst: true, writes: "one" }),
  kit_box_get_level: inBox(false),
  kit_box_is_ready: { returns: [-1, 0, 1] },
  kit_fail: { jumps: "always" },
  kit_check: { jumps: "sometimes" },
};
