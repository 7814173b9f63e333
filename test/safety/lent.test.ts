// What closures are given, and the objects and user data around them.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader } from "../support/bind.js";
import { typeCheck } from "../support/index.js";

const HEADER = `typedef struct lib_sheet lib_sheet;
  typedef struct { union { double number; const char *text; } as; int is_text; } lib_cell;
  typedef struct { const char *text; int line; } lib_note;
  typedef struct { const char *text; int line; } lib_title;
  typedef struct { const void *where[2]; int depth; } lib_place;
  typedef struct { int index; char name[8]; } lib_column;
  typedef struct { void (*on_cell)(lib_cell cell); void (*on_stored)(lib_cell cell); } lib_hooks;
  lib_sheet *lib_sheet_new(void);
  void lib_sheet_free(lib_sheet *sheet);
  void lib_sheet_each_cell(lib_sheet *sheet, void (*visit)(lib_cell cell, void *ctx), void *ctx);
  void lib_sheet_each_stored(lib_sheet *sheet, void (*visit)(lib_cell cell));
  void lib_sheet_each_note(lib_sheet *sheet, void (*visit)(lib_note note));
  void lib_sheet_each_title(lib_sheet *sheet, void (*visit)(lib_title title));
  void lib_sheet_each_place(lib_sheet *sheet, void (*visit)(lib_place place));
  void lib_run_hooks(const lib_hooks *hooks);
  typedef struct { void *impl; int id; } lib_ticket;
  typedef struct { void *at; size_t size; } lib_slice;
  void lib_issue(void (*take)(lib_ticket ticket, lib_slice slice));
  int lib_redeem(lib_ticket ticket);
  int lib_first_of(lib_slice slice);
  lib_place lib_sheet_origin(lib_sheet *sheet);
  int lib_read_place(lib_place place);
  const char *lib_text_of(lib_cell cell);
  double lib_number_of(lib_cell cell);
  int lib_initial_of(const lib_note *note);
  int lib_title_initial(lib_title title);
  long lib_sheet_begin(lib_sheet *sheet, void *user_ctx, long row_count);
  long lib_reserve(void *user_data, size_t size);
  long lib_sign(const void *ctx, size_t ctx_len);
  void lib_sheet_set_writer(lib_sheet *sheet, void (*write)(const char *label));
  void lib_sheet_flush(lib_sheet *sheet);
  lib_column *lib_sheet_add_column(lib_sheet *sheet);
  int lib_sheet_put(lib_sheet *sheet, const lib_column *column);
  typedef void *Disc;
  Disc *lib_disc_new(void);
  void lib_disc_free(Disc *d);
  int lib_disc_get_tracks(Disc *d);
  void lib_disc_add(Disc *d, int count);
  void lib_disc_reset(Disc *out);
  typedef struct tape *Tape;
  Tape *lib_tape_new(void);
  void lib_tape_free(Tape *tape);
  int lib_tape_get_side(Tape *tape);`;

const { lib, binding } = await trackedLibrary(
  HEADER,
  `struct lib_sheet { void (*write)(const char *); lib_column columns[2]; int count; };
  lib_sheet *lib_sheet_new(void) { return tracked_alloc(sizeof(lib_sheet)); }
  void lib_sheet_free(lib_sheet *sheet) { tracked_free(sheet); }
  #define LEND(call) { char *text = tracked_text("Rex"); call; *text = 0; tracked_free(text); }
  void lib_sheet_each_cell(lib_sheet *sheet, void (*visit)(lib_cell, void *), void *ctx) {
    LEND(visit((lib_cell){ { .text = text }, 1 }, ctx))
    visit((lib_cell){ { .number = 2.5 }, 0 }, ctx);
  }
  void lib_sheet_each_stored(lib_sheet *sheet, void (*visit)(lib_cell)) { visit((lib_cell){ { .text = "Tom" }, 1 }); }
  void lib_sheet_each_note(lib_sheet *sheet, void (*visit)(lib_note)) LEND(visit((lib_note){ text, 7 }))
  void lib_sheet_each_title(lib_sheet *sheet, void (*visit)(lib_title)) LEND(visit((lib_title){ text, 7 }))
  void lib_run_hooks(const lib_hooks *hooks) {
    if (hooks->on_cell) LEND(hooks->on_cell((lib_cell){ { .text = text }, 1 }))
    if (hooks->on_stored) lib_sheet_each_stored(0, hooks->on_stored);
  }
  lib_place lib_sheet_origin(lib_sheet *sheet) { return (lib_place){ { sheet }, 3 }; }
  void lib_sheet_each_place(lib_sheet *sheet, void (*visit)(lib_place)) { visit(lib_sheet_origin(sheet)); }
  static int desk = 40;
  void lib_issue(void (*take)(lib_ticket, lib_slice)) LEND(take((lib_ticket){ &desk, 2 }, (lib_slice){ text, 3 }))
  int lib_redeem(lib_ticket ticket) { return *(int *)ticket.impl + ticket.id; }
  int lib_first_of(lib_slice slice) { return *(char *)slice.at; }
  int lib_read_place(lib_place place) { touch(place.where[0]); return place.depth; }
  const char *lib_text_of(lib_cell cell) { return cell.as.text; }
  double lib_number_of(lib_cell cell) { return cell.as.number; }
  int lib_initial_of(const lib_note *note) { return note->text[0]; }
  int lib_title_initial(lib_title title) { return title.text[0]; }
  long lib_sheet_begin(lib_sheet *sheet, void *user_ctx, long row_count) { return row_count; }
  long lib_reserve(void *user_data, size_t size) { return size; }
  long lib_sign(const void *ctx, size_t ctx_len) { return ctx_len; }
  void lib_sheet_set_writer(lib_sheet *sheet, void (*write)(const char *)) { sheet->write = write; }
  void lib_sheet_flush(lib_sheet *sheet) { sheet->write(0); }
  lib_column *lib_sheet_add_column(lib_sheet *s) { s->columns[s->count].index = s->count; return &s->columns[s->count++]; }
  int lib_sheet_put(lib_sheet *sheet, const lib_column *column) { return column->index; }
  Disc *lib_disc_new(void) { return tracked_alloc(64); }
  void lib_disc_free(Disc *d) { tracked_free(d); }
  int lib_disc_get_tracks(Disc *d) { touch(d); return ((int *)d)[8]; }
  void lib_disc_add(Disc *d, int count) { ((int *)d)[8] += count; }
  void lib_disc_reset(Disc *d) { ((int *)d)[8] = 0; }
  Tape *lib_tape_new(void) { return tracked_alloc(8); }
  void lib_tape_free(Tape *tape) { tracked_free(tape); }
  int lib_tape_get_side(Tape *tape) { touch(tape); return 2; }`,
  {
    classes: { lib_hooks: { fields: { on_stored: { lent: false } } } },
    functions: { lib_sheet_each_stored: { params: { visit: { lent: false } } } },
  },
);

function saved(visitAll) {
  const all = [];
  visitAll((each) => void all.push(each));
  return all;
}

test("a struct that only stands for something can be kept, and one that points to data cannot", () => {
  let kept = [];
  lib.issue((...given) => {
    kept = given;
  });
  expect(lib.redeem(kept[0])).toBe(42);
  expect(() => lib.firstOf(kept[1])).toThrow(lib.DisposedError);
});

test("a struct's text and numbers outlast its closure, and C gets a copy of the text", () => {
  using sheet = new lib.Sheet();
  const during = [];
  sheet.eachCell((cell) => void (cell.is_text && during.push(lib.textOf(cell), cell.as.text)));
  expect(during).toEqual(["Rex", "Rex"]);
  const [text, number] = saved((visit) => sheet.eachCell(visit));
  expect([text.as.text, lib.textOf(text), text.is_text, lib.numberOf(number)]).toEqual(["Rex", "Rex", 1, 2.5]);

  const [note] = saved((visit) => sheet.eachNote(visit));
  expect([note.text, lib.initialOf(note), note.text, note.line]).toEqual(["Rex", 82, "Rex", 7]);

  const [ofField] = saved((onCell) => new lib.Hooks({ onCell }).run());
  expect(lib.textOf(ofField)).toBe("Rex");
  expect(lib.faults()).toBe(0);
});

test("plain data whose strings were copied stays good", () => {
  using sheet = new lib.Sheet();
  const [title] = saved((visit) => sheet.eachTitle(visit));
  expect(lib.titleInitial(title)).toBe("R".charCodeAt(0));
});

test("a cursor, and a struct that the config says is not lent, last as long as the call's handle", () => {
  const sheet = new lib.Sheet();
  const [place] = saved((visit) => sheet.eachPlace(visit));
  const [cell] = saved((visit) => sheet.eachStored(visit));
  expect([lib.readPlace(place), lib.textOf(cell)]).toEqual([3, "Tom"]);
  const [ofField] = saved((onStored) => new lib.Hooks({ onStored }).run());
  expect(lib.textOf(ofField)).toBe("Tom");
  sheet.dispose();
  expect(() => lib.readPlace(place)).toThrow(lib.DisposedError);
  expect(() => lib.textOf(cell)).toThrow(lib.DisposedError);
  expect(lib.faults()).toBe(0);
});

test("a pointer to the typedef of a pointer is an object where nothing takes the typedef itself", () => {
  const before = lib.live();
  {
    using disc = new lib.Disc();
    disc.add(3);
    expect([disc.getTracks(), lib.discGetTracks(disc)]).toEqual([3, 3]);
    disc.reset();
    expect(disc.getTracks()).toBe(0);
    using memory = lib.discNew();
    lib.discAdd(memory, 9);
    lib.discReset(memory);
    lib.discAdd(memory, 4);
    expect([lib.discGetTracks(memory), lib.discGetTracks(memory.pointer)]).toEqual([4, 4]);
    using tape = new lib.Tape();
    expect(tape.getSide()).toBe(2);
    expect(lib.live()).toBe(before + 3);
    disc.dispose();
    expect(() => lib.discGetTracks(disc)).toThrow(lib.DisposedError);
  }
  expect([lib.live(), lib.faults()]).toEqual([before, 0]);
});

test("user data is not measured by the number beside it", () => {
  using sheet = new lib.Sheet();
  expect([sheet.begin(new Uint8Array(0), 2), sheet.begin(null, 3)]).toEqual([2, 3]);
  expect([lib.reserve(new Uint8Array(1), 100), lib.reserve(new Uint8Array(5))]).toEqual([100, 5]);
  expect(lib.sign(new Uint8Array(6))).toBe(6);
});

test("each of these choices is a guess that the config settles", async () => {
  const guesses = async (options) => {
    const { facade } = await analyzeHeader(`#include <stddef.h>\n${HEADER}`, options);
    const sheet = facade.classes.find(({ name }) => name === "Sheet");
    const names = ["eachCell", "eachPlace", "setWriter", "put"];
    return sheet.members.flatMap(({ name, call }) => (names.includes(name) ? call.guesses : []));
  };
  const about = /points to|allows NULL|of your own/;
  const open = (await guesses()).filter(({ assumes }) => about.test(assumes));
  expect(open.map(({ assumes }) => assumes)).toEqual([
    "what `cell` points to lasts only until `visit` returns",
    "what `place` points to is still there after `visit` returns",
    "C allows NULL for `write`",
    "`column` may be a struct of your own, and need not come from `lib_sheet_add_column`",
  ]);
  for (const answer of [0, 1]) {
    const configs = open.map(({ settings }) => settings[answer].config);
    const merged = (key) => Object.assign({}, ...configs.map((each) => each[key]));
    const left = await guesses({ functions: merged("functions"), classes: merged("classes") });
    expect(left.filter(({ assumes }) => about.test(assumes))).toEqual([]);
  }
  await expect(guesses({ functions: { lib_sheet_set_writer: { params: { write: { lent: true } } } } })).rejects.toThrow(
    /lent in the config has no effect/,
  );
});

test("the config can refuse a missing closure and a struct that the library did not make", async () => {
  const strict = await trackedLibrary(
    `typedef struct lib_sheet lib_sheet;
    typedef struct { int index; } lib_column;
    lib_column *lib_add_column(void);
    int lib_put(int row, const lib_column *column);
    void lib_set_writer(void (*write)(void));`,
    `lib_column *lib_add_column(void) { static lib_column column = { 4 }; return &column; }
    int lib_put(int row, const lib_column *column) { return column->index; }
    void lib_set_writer(void (*write)(void)) {}`,
    {
      classes: { lib_column: { create: false } },
      functions: { lib_set_writer: { params: { write: { nullable: false } } } },
    },
  );
  expect(strict.lib.put(0, strict.lib.addColumn())).toBe(4);
  expect(() => strict.lib.put(0, { index: 0 })).toThrow(TypeError);
  expect(() => strict.lib.setWriter()).toThrow(TypeError);
});

test("the natural programs type-check", () => {
  writeFileSync(
    join(binding.out, "use.ts"),
    `import * as lib from "./index.js";
    using memory = lib.discNew();
    using disc = new lib.Disc();
    lib.discAdd(memory, lib.discGetTracks(disc) + lib.discGetTracks(memory.pointer) + disc.getTracks());
    using sheet = new lib.Sheet();
    sheet.begin(new Uint8Array(0), 2);
    sheet.setWriter((label: string | null) => console.log(label?.length));`,
  );
  expect(typeCheck(binding.out)).toBe("");
});
