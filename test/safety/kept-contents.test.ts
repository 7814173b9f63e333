// Lists of objects and copied structs that C goes on pointing into, and lists that C reads up to their end mark.
import { expect, test } from "vitest";
import { collect, trackedLibrary } from "../facade/tracked.js";
import { typeCheck } from "../support/index.js";

const { lib, binding } = await trackedLibrary(
  `typedef struct lib_font lib_font;
  typedef struct lib_job lib_job;
  typedef struct { const char *text; int weight; } lib_style;
  lib_font *lib_font_new(int size);
  void lib_font_free(lib_font *font);
  int lib_font_total(void);
  lib_job *lib_job_new(lib_font **fonts, size_t n);
  lib_job *lib_job_new_styled(lib_style style);
  void lib_job_free(lib_job *job);
  void lib_job_set_fonts(lib_job *job, lib_font **fonts, size_t n);
  void lib_job_set_style(lib_job *job, lib_style style);
  void lib_job_set_styles(lib_job *job, const lib_style *s, size_t n);
  int lib_job_measure(lib_job *job, lib_font **fonts, size_t n);
  int lib_job_font_size(lib_job *job);
  const char *lib_job_text(lib_job *job);
  int lib_total(const lib_style *styles);
  int lib_words(const char *first, ...);`,
  `#include <stdarg.h>
  struct lib_font { int size; };
  struct lib_job { lib_font **fonts; lib_style style; const lib_style *last; };
  static int fonts;
  int lib_font_total(void) { return fonts; }
  lib_font *lib_font_new(int size) { lib_font *font = malloc(sizeof *font); font->size = size; fonts++; return font; }
  void lib_font_free(lib_font *font) { font->size = -1; fonts--; free(font); }
  lib_job *lib_job_new(lib_font **all, size_t n) { lib_job *job = calloc(1, sizeof *job); job->fonts = all; return job; }
  lib_job *lib_job_new_styled(lib_style style) { lib_job *job = lib_job_new(0, 0); job->style = style; return job; }
  void lib_job_free(lib_job *job) { free(job); }
  void lib_job_set_fonts(lib_job *job, lib_font **all, size_t n) { job->fonts = all; }
  void lib_job_set_style(lib_job *job, lib_style style) { job->style = style; }
  void lib_job_set_styles(lib_job *job, const lib_style *s, size_t n) { job->last = s + n - 1; }
  int lib_job_measure(lib_job *job, lib_font **all, size_t n) { return all[0]->size; }
  int lib_job_font_size(lib_job *job) { return job->fonts[0]->size; }
  const char *lib_job_text(lib_job *job) { return job->last ? job->last->text : job->style.text; }
  int lib_total(const lib_style *styles) { int sum = 0; while (styles->text) sum += styles++->weight; return sum; }
  int lib_words(const char *first, ...) {
    int count = 1;
    va_list rest;
    va_start(rest, first);
    while (va_arg(rest, char *)) count++;
    va_end(rest);
    return count;
  }`,
);

/** Takes over whatever memory has been let go of. */
async function churn() {
  await collect();
  for (let round = 0; round < 2000; round++) new lib.Style({ text: "#".repeat(round % 40) });
}

test("objects in a list last as long as what was made from them, or until others are set", async () => {
  const [first, second, third] = [1, 2, 3].map((size) => new lib.Font(size));
  const job = new lib.Job([first]);
  job.setFonts([second]);
  job.setFonts([third]);
  for (const font of [first, second, third]) font.dispose();
  await churn();
  expect([lib.fontTotal(), job.fontSize()]).toEqual([2, 3]);
  using measured = new lib.Font(4);
  expect(job.measure([measured])).toBe(4);
  measured.dispose();
  expect(lib.fontTotal()).toBe(2);
  job.dispose();
  expect(lib.fontTotal()).toBe(0);
});

test("what a struct points to lasts as long as C's copy of it", async () => {
  using made = lib.Job.newStyled({ text: "made with it" });
  using set = new lib.Job([]);
  using listed = new lib.Job([]);
  set.setStyle({ text: "set by value" });
  listed.setStyles([{ text: "first" }, { text: "last of a list" }], 2);
  await churn();
  expect([made, set, listed].map((job) => job.text())).toEqual(["made with it", "set by value", "last of a list"]);
  expect(() => listed.setStyles({ text: "alone" }, 2)).toThrow("s must have 2 elements or more for n");
});

test("a list gets the zeroed struct or the NULL that ends it", () => {
  expect(lib.total([1, 2, 3].map((weight) => ({ text: "a", weight })))).toBe(6);
  expect([0, 3, 7, 12].map((more) => lib.words("a", ...Array(more).fill("b")))).toEqual([1, 4, 8, 13]);
});

test("the generated code type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});
