import { constants } from "node:os";
import { describe, expect, test } from "vitest";
import { bind, typeCheck } from "../support/index.js";
import { trackedLibrary } from "./tracked.js";

const failure = (details) => expect.objectContaining({ name: "NativeError", ...details });

describe("a status enum", async () => {
  const header = `
    typedef enum { LIB_OK, LIB_ERR_RANGE, LIB_ERR_CLOSED, LIB_DONE } lib_status;
    typedef struct lib_db lib_db;
    const char *lib_status_string(lib_status status);
    lib_status lib_db_open(int size, lib_db **out);
    void lib_db_close(lib_db *db);
    lib_status lib_db_put(lib_db *db, int value);
    lib_status lib_db_step(lib_db *db);
    lib_status lib_db_next(lib_db *db, int *value);
    lib_status lib_db_last_status(lib_db *db);`;
  const source = `
    struct lib_db { int left; };
    const char *lib_status_string(lib_status s) { return s == LIB_ERR_RANGE ? "out of range" : "other"; }
    lib_status lib_db_open(int size, lib_db **out) { *out = tracked_alloc(4); (*out)->left = size; return size < 0 ? LIB_ERR_RANGE : LIB_OK; }
    void lib_db_close(lib_db *db) { tracked_free(db); }
    lib_status lib_db_put(lib_db *db, int value) { return value < 0 ? LIB_ERR_RANGE : LIB_OK; }
    lib_status lib_db_step(lib_db *db) { return db->left-- > 0 ? LIB_OK : db->left == -1 ? LIB_DONE : LIB_ERR_CLOSED; }
    lib_status lib_db_next(lib_db *db, int *value) { *value = db->left; return db->left-- > 0 ? LIB_OK : LIB_DONE; }
    lib_status lib_db_last_status(lib_db *db) { return LIB_ERR_CLOSED; }`;
  const { lib } = await trackedLibrary(header, source);

  test("throws with the code and the message, and frees what the call handed out", () => {
    const details = { function: "lib_db_open", code: 1, libraryMessage: "out of range" };
    expect(() => new lib.Db(-1)).toThrow(failure({ ...details, message: "lib_db_open failed: out of range (code 1)" }));
    expect([lib.live(), lib.faults()]).toEqual([0, 0]);
  });

  test("gives nothing for success, and returns ordinary outcomes and queries", () => {
    using db = new lib.Db(1);
    expect([db.put(1), db.step(), db.step(), db.lastStatus()]).toEqual([undefined, lib.Status.OK, lib.Status.DONE, 2]);
    expect(() => db.step()).toThrow(failure({ code: 2 }));
  });

  test("an end code is null, which makes the class iterable", () => {
    using db = new lib.Db(3);
    expect([[...db], db.next()]).toEqual([[3, 2, 1], null]);
  });

  test("the config can turn it off, or say which codes pass", async () => {
    const off = await trackedLibrary(header, source, { errors: false });
    using db = off.lib.Db.open(1).out;
    expect(db.put(-1)).toBe(1);
    const lenient = await trackedLibrary(header, source, {
      functions: { lib_db_put: { fails: { unless: ["LIB_OK", 1] } } },
    });
    using other = new lenient.lib.Db(1);
    expect(other.put(-1)).toBe(1);
  });
});

describe("other conventions", async () => {
  const { lib } = await trackedLibrary(
    `
    typedef struct lib_error { int code; char *message; } lib_error;
    void lib_error_free(lib_error *error);
    typedef struct lib_file lib_file;
    lib_file *lib_file_open(void);
    void lib_file_close(lib_file *file);
    const char *lib_file_error_message(lib_file *file);
    /** @return 0 on success, or a negative error code */
    int lib_file_seek(lib_file *file, int to);
    /** Returns the number of bytes skipped, or -1 on error, with errno set. */
    int lib_file_skip(lib_file *file, int bytes);
    /** Returns 1 on success, 0 on failure. */
    int lib_file_lock(lib_file *file, int ok);
    int lib_file_balance(lib_file *file);
    int lib_parse(const char *text, lib_error **error);
    /** @param errmsg receives a message, which must be freed with lib_free() */
    bool lib_check(int value, int *twice, char **errmsg);
    void lib_free(void *memory);
    size_t lib_pack(size_t size);
    unsigned lib_is_error(size_t code);
    const char *lib_error_name(size_t code);
    bool lib_find(int key, double *value);`,
    `
    #include <errno.h>
    void lib_error_free(lib_error *e) { tracked_free(e); }
    lib_file *lib_file_open(void) { return tracked_alloc(1); }
    void lib_file_close(lib_file *f) { tracked_free(f); }
    const char *lib_file_error_message(lib_file *f) { errno = 0; return "the file says no"; }
    int lib_file_seek(lib_file *f, int to) { return to < 0 ? -7 : 0; }
    int lib_file_skip(lib_file *f, int n) { errno = ESPIPE; return n < 0 ? -1 : n; }
    int lib_file_lock(lib_file *f, int ok) { return ok; }
    int lib_file_balance(lib_file *f) { return -5; }
    int lib_parse(const char *t, lib_error **e) {
      if (*t) return atoi(t);
      *e = tracked_alloc(sizeof **e); (*e)->code = 9; (*e)->message = "empty";
      return 0;
    }
    bool lib_check(int v, int *twice, char **m) { *twice = v * 2; if (v < 0) *m = tracked_text("negative"); return v >= 0; }
    void lib_free(void *m) { tracked_free(m); }
    size_t lib_pack(size_t n) { return n ? n : (size_t)-70; }
    unsigned lib_is_error(size_t c) { return c > (size_t)-120; }
    const char *lib_error_name(size_t c) { return c == (size_t)-70 ? "too small" : "?"; }
    bool lib_find(int key, double *value) { *value = key / 2.0; return key > 0; }`,
  );

  test("documented codes, with the handle's message", () => {
    using file = new lib.File();
    expect([file.seek(1), file.skip(4), file.lock(1), file.balance()]).toEqual([undefined, 4, undefined, -5]);
    expect(() => file.seek(-1)).toThrow(failure({ code: -7, libraryMessage: "the file says no", errno: 0 }));
    expect(() => file.skip(-1)).toThrow(failure({ code: -1, errno: constants.errno.ESPIPE }));
    expect(() => file.lock(0)).toThrow(failure({ function: "lib_file_lock" }));
  });

  test("an error out-parameter is read and freed", () => {
    expect([lib.parse("0"), lib.check(4)]).toEqual([0, 8]);
    expect(() => lib.parse("")).toThrow(failure({ code: 9, libraryMessage: "empty" }));
    expect(() => lib.check(-1)).toThrow(failure({ libraryMessage: "negative" }));
    expect([lib.live(), lib.faults()]).toEqual([0, 0]);
  });

  test("an is_error test", () => {
    expect(lib.pack(12)).toBe(12);
    expect(() => lib.pack(0)).toThrow(failure({ code: -70, libraryMessage: "too small" }));
  });

  test("false beside an out-parameter is null", () => {
    expect([lib.find(3), lib.find(0)]).toEqual([1.5, null]);
  });
});

test("a code that is about one thing is not the library's convention", async () => {
  const { lib } = await trackedLibrary(
    "enum lib_link { CONNECTION_OK, CONNECTION_BAD };\nint lib_start(const char *name);\nint lib_add(int a, int b);",
    "int lib_start(const char *name) { return 1; }\nint lib_add(int a, int b) { return a + b; }",
  );
  expect([lib.start("x"), lib.add(-3, 1)]).toEqual([1, -2]);
});

test("an enum with a single error still has its message", async () => {
  const { lib } = await trackedLibrary(
    "typedef enum { LIB_OK, LIB_ERR } lib_status;\nconst char *lib_status_string(lib_status s);\nlib_status lib_go(void);",
    'const char *lib_status_string(lib_status s) { return "stuck"; }\nlib_status lib_go(void) { return LIB_ERR; }',
  );
  expect(() => lib.go()).toThrow(failure({ code: 1, libraryMessage: "stuck" }));
});

test("the message in another library's private struct is left alone", async () => {
  const binding = await bind({
    header: '#include "other/state.h"\n/** @return 0 on success */\nint lib_run(struct _other_state *state);',
    files: { "other/state.h": "struct _other_state { int error; char *errmsg; };" },
    options: { excludeHeaders: "**/other/*" },
  });
  expect(typeCheck(binding.out)).toBe("");
});
