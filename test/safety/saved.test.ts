// What a program saves from a closure, what the closure may be given, and what it must not be left without.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { guessesOf } from "../../src/inspect/guesses.js";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader, typeCheck } from "../support/index.js";
import { spyOnWarnings } from "../support/warnings.js";

const HEADER = `typedef struct lib_doc lib_doc;
  typedef struct lib_part lib_part;
  typedef struct { const char *name; int code; } lib_kind;
  typedef struct { union { int64_t integer; int8_t small; const char *text; } as; int type; } lib_value;
  typedef struct { const char *text; size_t length; } lib_word;
  typedef struct { const char *start; const char *end; } lib_range;
  typedef struct { lib_doc *doc; const lib_kind *kind; char *label; const int *weights; size_t weight_count; } lib_event;
  typedef struct { lib_word word; lib_part *part; const char *name; int id; } lib_match;
  typedef struct { const uint8_t *pos; int line; } lib_mark;
  typedef struct { char *body; } lib_mail;
  void lib_each_mail(void (*visit)(lib_mail mail));
  int lib_mail_size(const lib_mail *mail);
  void lib_mail_clear(lib_mail *mail);
  lib_doc *lib_doc_new(void);
  void lib_doc_free(lib_doc *doc);
  void lib_each_value(void (*visit)(lib_value value));
  int64_t lib_integer_of(lib_value value);
  const char *lib_text_of(lib_value value);
  void lib_doc_each_word(lib_doc *doc, void (*visit)(lib_word word, lib_range range));
  int lib_word_last(const lib_word *word);
  int lib_range_width(const lib_range *range);
  const lib_part *lib_word_get_part(const lib_word *word);
  int lib_part_id(const lib_part *part);
  void lib_doc_remember(lib_doc *doc, lib_word word);
  int lib_doc_recall(lib_doc *doc);
  void lib_doc_set_listener(lib_doc *doc, void (*listener)(lib_event event));
  void lib_doc_fire(lib_doc *doc);
  int lib_event_score(const lib_event *event);
  void lib_each_match(void (*visit)(lib_match match));
  int lib_match_rank(const lib_match *match);
  void lib_scan(const uint8_t *data, size_t length, void (*visit)(lib_mark mark));
  int lib_mark_byte(const lib_mark *mark);

  typedef void (*lib_value_callback)(lib_value value);
  typedef void (*lib_range_callback)(lib_range range, const char *note);
  int lib_doc_setopt(lib_doc *doc, int option, ...);

  void lib_each_label(void (*visit)(int index, const char *label));
  void lib_each_hint(void (*visit)(const char *hint));
  void lib_each_name(void (*visit)(const char *name));

  void lib_set_writer(void (*write)(void)) __attribute__((nonnull));
  /** @param read Gives the input. It must not be NULL. */
  void lib_set_reader(void (*read)(void));
  /** @param log A non-NULL one replaces the default. */
  void lib_set_logger(void (*log)(void));
  typedef struct { int index; } lib_column;
  lib_column *lib_doc_add_column(lib_doc *doc);
  /** @param column It must have been returned by lib_doc_add_column(). */
  int lib_doc_put(lib_doc *doc, const lib_column *column);
  const char *lib_intern(const char *text, size_t length);`;

const { lib, binding } = await trackedLibrary(
  HEADER,
  `#include <stdarg.h>
  struct lib_doc { lib_word word; void (*listener)(lib_event); lib_column column; };
  lib_doc *lib_doc_new(void) { return tracked_alloc(sizeof(lib_doc)); }
  void lib_doc_free(lib_doc *doc) { tracked_free(doc); }
  #define LEND(call) { char *text = tracked_text("one two"); call; memset(text, '?', 7); tracked_free(text); }
  void lib_each_mail(void (*visit)(lib_mail)) LEND(visit((lib_mail){ text }))
  int lib_mail_size(const lib_mail *mail) { return strlen(mail->body); }
  void lib_mail_clear(lib_mail *mail) { if (mail->body) tracked_free(mail->body); }
  void lib_each_value(void (*visit)(lib_value)) {
    static char reused[8];
    visit((lib_value){ { .integer = 1700000000000 }, 0 });
    LEND(visit((lib_value){ { .text = text }, 1 }))
    visit((lib_value){ { .text = strcpy(reused, "first") }, 1 });
    strcpy(reused, "second");
  }
  int64_t lib_integer_of(lib_value value) { return value.as.integer; }
  const char *lib_text_of(lib_value value) { return value.as.text; }
  void lib_doc_each_word(lib_doc *doc, void (*visit)(lib_word, lib_range))
    LEND(visit((lib_word){ text, 3 }, (lib_range){ text + 1, text + 5 }))
  int lib_word_last(const lib_word *word) { return word->text[word->length - 1]; }
  int lib_range_width(const lib_range *range) { return range->end - range->start; }
  const lib_part *lib_word_get_part(const lib_word *word) { return (const lib_part *)word->text; }
  int lib_part_id(const lib_part *part) { return *(const char *)part; }
  void lib_doc_remember(lib_doc *doc, lib_word word) { doc->word = word; }
  int lib_doc_recall(lib_doc *doc) { return lib_word_last(&doc->word); }
  void lib_doc_set_listener(lib_doc *doc, void (*listener)(lib_event)) { doc->listener = listener; }
  static const lib_kind KIND = { "click", 100 };
  void lib_doc_fire(lib_doc *doc) {
    int weights[] = { 1, 2, 3 };
    LEND(doc->listener((lib_event){ doc, &KIND, text, weights, 3 }))
    memset(weights, 0, sizeof weights);
  }
  int lib_event_score(const lib_event *e) { touch(e->doc); return (e->kind == &KIND) * 100 + strcspn(e->label, " ") * 10 + e->weights[2]; }
  void lib_each_match(void (*visit)(lib_match)) {
    LEND(visit((lib_match){ { text, 3 }, (lib_part *)text, text + 4, 9 }))
    visit((lib_match){ { (const char *)0x7000dead0000, 3 }, NULL, (const char *)0x7000dead0000, 5 });
  }
  int lib_match_rank(const lib_match *match) { return match->id; }
  void lib_scan(const uint8_t *data, size_t length, void (*visit)(lib_mark)) { visit((lib_mark){ data + 2, 1 }); }
  int lib_mark_byte(const lib_mark *mark) { return *mark->pos; }
  int lib_doc_setopt(lib_doc *doc, int option, ...) {
    static char *owned;
    va_list args;
    va_start(args, option);
    if (option == 0) lib_each_value(va_arg(args, lib_value_callback));
    else owned = tracked_text("kept"), va_arg(args, lib_range_callback)((lib_range){ owned, owned + 4 }, "");
    va_end(args);
    return 0;
  }
  void lib_each_label(void (*visit)(int, const char *)) { visit(0, 0); visit(1, 0); }
  void lib_each_hint(void (*visit)(const char *)) { visit(0); }
  void lib_each_name(void (*visit)(const char *)) { visit(0); }
  void lib_set_writer(void (*write)(void)) {}
  void lib_set_reader(void (*read)(void)) {}
  void lib_set_logger(void (*log)(void)) {}
  lib_column *lib_doc_add_column(lib_doc *doc) { doc->column.index = 4; return &doc->column; }
  int lib_doc_put(lib_doc *doc, const lib_column *column) { return column->index; }
  const char *lib_intern(const char *text, size_t length) { static char copy[8]; return strncpy(memset(copy, 0, 8), text, length); }`,
  {
    callbacks: { lib_range_callback: { lent: false } },
    functions: {
      lib_each_hint: { params: { visit: { givesNull: true } } },
      lib_each_name: { params: { visit: { givesNull: false } } },
    },
  },
);

function saved(visitAll) {
  const all = [];
  visitAll((...given) => void all.push(...given));
  return all;
}

describe("a struct that was saved from a closure", () => {
  test("has the numbers and the text of its union", () => {
    const [number, freed, overwritten] = saved(lib.eachValue);
    expect(lib.integerOf(number)).toBe(1700000000000n);
    expect([freed, overwritten].flatMap((each) => [each.as.text, lib.textOf(each)])).toEqual([
      ...["one two", "one two"],
      ...["first", "first"],
    ]);
  });

  test("has counted text, and a range that C cannot be given a copy of", () => {
    using doc = new lib.Doc();
    const [word, range] = saved((visit) => doc.eachWord(visit));
    expect([word.text, word.length, word.last(), word.text]).toEqual(["one", 3, 101, "one"]);
    expect([range.start, range.end]).toEqual(["ne t", ""]);
    expect(() => range.width()).toThrow(lib.DisposedError);
  });

  test("does not vouch for what was borrowed from it during the closure", () => {
    using doc = new lib.Doc();
    const parts = [];
    doc.eachWord((word) => void parts.push(word.getPart()));
    expect(() => parts[0].id()).toThrow(lib.DisposedError);
  });

  test("gives C no copy where a function would free it", () => {
    const [mail] = saved(lib.eachMail);
    expect(mail.body).toBe("one two");
    expect(() => mail.pointer).toThrow(lib.DisposedError);
  });

  test("may be stored by C", async () => {
    using doc = new lib.Doc();
    (() => doc.remember(saved((visit) => doc.eachWord(visit))[0]))();
    await collect();
    for (let round = 0; round < 200; round++) new Uint8Array(260).fill(1);
    expect(doc.recall()).toBe(101);
  });

  test("keeps the pointers to static memory and to the call's object, for as long as that lasts", () => {
    const doc = new lib.Doc();
    const [event] = saved((listener) => {
      doc.setListener(listener);
      doc.fire();
    });
    expect([event.label, [...event.weights], event.kind.name, event.score()]).toEqual([
      "one two",
      [1, 2, 3],
      "click",
      133,
    ]);
    doc.dispose();
    expect(() => event.score()).toThrow(lib.DisposedError);
    expect(lib.faults()).toBe(0);
  });

  test("keeps a pointer into the call's array", () => {
    const [mark] = saved((visit) => lib.scan(Uint8Array.of(5, 6, 7), visit));
    expect(mark.byte()).toBe(7);
  });

  test("refuses only what may dangle, and a pointer that leads nowhere does no harm", () => {
    const [match, garbage] = saved(lib.eachMatch);
    expect([match.id, match.name, match.word.text, match.word.last()]).toEqual([9, "two", "one", 101]);
    expect(() => match.part).toThrow(lib.DisposedError);
    expect(() => match.pointer).toThrow(lib.DisposedError);
    expect([garbage.id, garbage.word.length]).toEqual([5, 3]);
    expect(() => garbage.name).toThrow(lib.DisposedError);
  });

  test("is the same behind `...`, where its typedef takes the settings", () => {
    using doc = new lib.Doc();
    const behind = (maker, option) =>
      saved((visit) => {
        using callback = maker(visit);
        doc.setopt(option, callback);
      });
    expect(lib.textOf(behind(lib.valueCallback, 0)[1])).toBe("one two");
    expect(behind(lib.rangeCallback, 1)[0].width()).toBe(4);
    expect(readFileSync(join(binding.out, "index.ts"), "utf8")).toContain("lasts only until the closure returns");
  });
});

test("NULL for a closure's string comes as null with one warning, or as the config says", () => {
  const warnings = spyOnWarnings();
  lib.eachLabel((_index) => {});
  expect([saved(lib.eachHint), warnings]).toEqual([[null], []]);
  expect(saved(lib.eachLabel)).toEqual([0, null, 1, null]);
  expect(warnings).toEqual([expect.stringMatching(/lib_each_label: visit is given NULL as argument 2.*givesNull/)]);
  expect(() => saved(lib.eachName)).toThrow(/is given NULL/);
});

test("a closure that the header demands cannot be left out, nor a struct that it says the library must make", () => {
  for (const set of [lib.setWriter, lib.setReader]) {
    expect(() => set()).toThrow(/pass the nullptr/);
    set(lib.nullptr);
  }
  lib.setLogger();
  using doc = new lib.Doc();
  expect(() => doc.put({ index: 1 })).toThrow(/must come from lib_doc_add_column.*new Column/);
  expect([doc.put(doc.addColumn()), doc.put(new lib.Column({ index: 1 }))]).toEqual([4, 1]);
});

test("the guesses about a typedef are settled under its name, and a setting that cannot act is refused", async () => {
  const about = async (options) => {
    const { facade } = await analyzeHeader(`#include <stddef.h>\n#include <stdint.h>\n${HEADER}`, options);
    return guessesOf(facade).filter(({ about }) => about === "lib_range_callback");
  };
  const open = await about();
  expect(open.map(({ settings }) => settings[1].config.callbacks.lib_range_callback)).toEqual([
    { lent: false },
    { givesNull: true },
  ]);
  expect(await about({ callbacks: { lib_range_callback: { lent: true, givesNull: false } } })).toEqual([]);
  await expect(about({ callbacks: { lib_range_callbak: { lent: true } } })).rejects.toThrow(/no callback type named/);
  await expect(about({ callbacks: { lib_value_callback: { givesNull: true } } })).rejects.toThrow(/given a string/);
});

test("the programs that version 0.1.0 took still type-check", () => {
  expect([lib.intern(Uint8Array.of(97)), lib.intern(Uint8Array.of(255))]).toEqual(["a", Uint8Array.of(255)]);
  writeFileSync(
    join(binding.out, "use.ts"),
    `import * as lib from "./index.js";
    lib.eachLabel((_index, label) => console.log(label.length));
    // @ts-expect-error
    lib.eachHint((hint) => console.log(hint.length));
    lib.setWriter();
    export const intern = (text: string | Uint8Array): string | null => lib.intern(text);`,
  );
  expect(typeCheck(binding.out)).toBe("");
});
