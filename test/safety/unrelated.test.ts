// Arguments that only look related: a number behind a pointer, an input that looks like an output, another kind of `void *`.
import { expect, test } from "vitest";
import { trackedLibrary } from "../facade/tracked.js";
import { analyzeHeader, typeCheck } from "../support/index.js";

const { lib, binding } = await trackedLibrary(
  `typedef struct lib_record lib_record;
  lib_record *lib_record_new(void);
  void lib_record_free(lib_record *row);
  int lib_scan(const char *logfile, int reclen);
  int lib_touch(const char *path, int namelen);
  int lib_tag(const char *station, int reclen);
  int lib_login(const char *password, int pwlen);
  int lib_emit(void (*handler)(int, void *), void *handlerdata, int reclen);
  int lib_refill(lib_record **pprow, int reclen);
  void lib_print_gaps(int format, double *shortest, double *longest);
  double lib_printed(void);

  void *init_rs_char(int roots);
  int encode_rs_char(void *rs, int value);
  void free_rs_char(void *rs);
  void *init_rs_int(int roots);
  int encode_rs_int(void *rs, int value);
  void free_rs_int(void *rs);`,
  `struct lib_record { int size; };
  lib_record *lib_record_new(void) { return tracked_alloc(sizeof(lib_record)); }
  void lib_record_free(lib_record *row) { tracked_free(row); }
  int lib_scan(const char *logfile, int reclen) { return reclen > 99 ? strlen(logfile) + reclen : reclen; }
  int lib_touch(const char *path, int namelen) { return namelen; }
  int lib_tag(const char *station, int reclen) { return reclen; }
  int lib_login(const char *password, int pwlen) { return pwlen; }
  int lib_emit(void (*handler)(int, void *), void *handlerdata, int reclen) { handler(reclen, handlerdata); return reclen; }
  int lib_refill(lib_record **pprow, int reclen) { return (*pprow)->size = reclen; }
  static double printed;
  void lib_print_gaps(int format, double *shortest, double *longest) { printed = (shortest ? *shortest : -1) + (longest ? *longest : -1); }
  double lib_printed(void) { return printed; }

  static void *coder(int roots) { int *rs = tracked_alloc(sizeof *rs); *rs = roots; return rs; }
  void *init_rs_char(int roots) { return coder(roots); }
  void *init_rs_int(int roots) { return coder(roots); }
  int encode_rs_char(void *rs, int value) { return *(int *)rs + value; }
  int encode_rs_int(void *rs, int value) { return *(int *)rs * value; }
  void free_rs_char(void *rs) { tracked_free(rs); }
  void free_rs_int(void *rs) { tracked_free(rs); }`,
  { facts: false, prefix: "lib_" },
);
const text = binding.read("index.ts");

test("a length that is named for something else is not that of a path, of user data or of a `T **`", () => {
  expect(lib.scan("a.log", 512)).toBe(517);
  const sizes = [];
  lib.emit((size) => void sizes.push(size), lib.nullptr, 256);
  expect(sizes).toEqual([256]);
  using row = new lib.Record();
  expect(lib.refill([row], 4096)).toBe(4096);
});

test("the forms that hide it stay, deprecated", () => {
  using row = new lib.Record();
  expect([lib.scan("a.log"), lib.emit(() => {}, new Uint8Array(3)), lib.refill([row])]).toEqual([5, 3, 1]);
  for (const name of ["logfile", "handlerdata", "pprow"])
    expect(text).toContain(`@deprecated It assumes that \`reclen\` is the length of \`${name}\``);
});

test("beside other text it stays hidden as a guess, and an overload takes it unchecked", () => {
  expect([lib.tag("ABC"), lib.tag("ABC", 512)]).toEqual([3, 512]);
  expect(text).toContain("It assumes that `reclen` is the length of `station`");
});

test("a length that is named like its pointer is no guess", () => {
  expect([lib.touch("ab"), lib.login("abc")]).toEqual([2, 3]);
  expect(text).not.toMatch(/`(namelen|pwlen)` is/);
});

test("a function that prints is given its numbers", () => {
  lib.printGaps(0, Float64Array.of(2), lib.nullptr);
  expect(lib.printed()).toBe(1);
  expect(lib.printGaps(0)).toEqual({ shortest: 0, longest: 0 });
  expect(text).toContain("@deprecated It assumes that C only writes `shortest`");
});

test("kinds of `void *` whose names end their functions are classes, and one is not taken for another", () => {
  const before = lib.live();
  {
    using bytes = new lib.RsChar(3);
    using words = new lib.RsInt(3);
    using memory = lib.initRsChar(1);
    expect([bytes.encode(4), words.encode(4)]).toEqual([7, 12]);
    expect([lib.encodeRsChar(bytes, 1), lib.encodeRsChar(memory, 1)]).toEqual([4, 2]);
    expect(() => lib.encodeRsChar(words, 1)).toThrow("must be a RsChar, not a RsInt");
    expect(lib.encodeRsChar(words.pointer, 1)).toBe(4);
  }
  expect([lib.live(), lib.faults()]).toEqual([before, 0]);
});

test("a `direction` that costs another result its owner is warned of, with the line that gives it back", async () => {
  const header = `typedef struct rec rec;
    void rec_free(rec *r);
    int rec_parse(const char *text, rec **pprec, int maxlen);
    int rec_get_first(rec **pprec, const char *path);
    int rec_get_last(rec **pprec, const char *path);`;
  const rec_parse = { params: { pprec: { direction: "out" } } };
  const warningsOf = async (functions) => {
    const { warnings } = await analyzeHeader(header, { functions, facts: false });
    return warnings.filter(({ message }) => message.includes("no longer taken to be yours"));
  };
  const [first] = await warningsOf({ rec_parse });
  expect(first.hint).toContain('rec_get_first: { params: { pprec: { release: "rec_free" } } }');
  const owned = { params: { pprec: { release: "rec_free" } } };
  expect(await warningsOf({ rec_parse, rec_get_first: owned, rec_get_last: owned })).toEqual([]);
});

test("the façade type-checks", () => {
  expect(typeCheck(binding.out)).toBe("");
});
