// One C idiom a row, with the signature that it becomes.
import { describe, expect, test } from "vitest";
import { signatureOf } from "./signatures.js";

function table(name: string, rows: [declarations: string, want: string][]): void {
  describe(name, () => {
    test.each(rows)("%s", async (declarations, want) => {
      expect(await signatureOf(declarations)).toBe(want);
    });
  });
}

table("one number or an array", [
  ["void px_histogram(uint32_t *histogram);", "histogram(histogram: Uint32Array): void"],
  ["void px_mat4_identity(float *m);", "mat4Identity(m: Float32Array): void"],
  ["void px_prefix_sum(const int *in, size_t n, int *out);", "prefixSum(input: Int32Array, out: Int32Array): void"],
  ["void px_mean(const double *xs, size_t n, double *out);", "mean(xs: Float64Array): number"],
  ["void px_range(const int *a, size_t n, int *min, int *max);", "range(a: Int32Array): { min: number; max: number }"],
  ["void px_fft(double *re, double *im, int n);", "fft(re: Float64Array, im: Float64Array): void"],
  ["void px_fill(int *out, int start, int count);", "fill(out: Int32Array, start: number, count: number): void"],
  ["void px_kind_at(size_t n, int *kind);", "kindAt(n: number | bigint): number"],
  ["void px_unpack(int c, uint8_t *hi, uint8_t *lo);", "unpack(c: number): { hi: number; lo: number }"],
  ["void px_square(int n, int *out);", "square(n: number): number"],
  ["void px_scale(double *, int, double);", "scale(data: Float64Array, length: number, value: number): void"],
  ["/** @param[out] at receives 3 values */\nvoid px_locate(int *at);", "locate(at: Int32Array): void"],
  ["typedef long px_thread_t; void px_thread_join(px_thread_t *tid);", "threadJoin(tid: number | bigint): number"],
]);

table("lengths", [
  ["void px_list(uint32_t *count, uint32_t *ids);", "list(ids: Uint32Array): number"],
  ["void px_drain(int *items, size_t max, size_t *n);", "drain(items: Int32Array): number"],
  ["void px_seek(size_t *in_pos, size_t in_size);", "seek(inSize: number | bigint): number"],
  ["void px_draw(uint8_t *bits, int stride_bytes);", "draw(bits: Uint8Array, strideBytes: number): void"],
  ["void px_repeat(const char *s, size_t n);", "repeat(s: string, n: number | bigint): void"],
  [
    "int px_strncmp(const char *a, const char *b, size_t n);",
    "strncmp(a: string, b: string, n: number | bigint): number",
  ],
  ["void px_sort(void *base, int nmemb, int size);", "sort(base: ArrayBufferView, nmemb: number, size: number): void"],
  ["void px_fread(void *to, size_t size, size_t nmemb);", "fread(to: ArrayBufferView): void"],
  ["void px_shift(px_point *p, size_t n);", "shift(p: readonly Point[]): void"],
  ["void px_reach(const px_point *to, int tolen);", "reach(to: Point | PointFields, tolen: number): void"],
  ["size_t px_db_payload_size(px_db *db); const void *px_db_payload(px_db *db);", "Db#payload(): Uint8Array | null"],
  ["void px_utf16_use(const uint16_t *in, size_t len);", "utf16Use(input: string): void"],
  [
    "void px_get_table(char ***result, int *rows, int *columns);",
    'getTable(): { result: Pointer<"char *"> | null; rows: number; columns: number }',
  ],
]);

table("structs", [
  ["_Bool px_db_next(px_db *db, px_point *p);", "Db#next(): Point | null"],
  ["_Bool px_db_next(px_db *db, px_point *cursor);", "Db#next(cursor: Point): boolean"],
  ["typedef struct { int n; } px_ctx; void px_update(px_ctx *ctx, int x);", "Ctx#update(x: number): void"],
  ["typedef struct { int n; } px_ctx; void px_init(px_ctx *ctx, int seed);", "new Ctx(seed: number): Ctx"],
  ["typedef struct { int n; } px_stats; void px_db_stats(px_db *db, px_stats *stats);", "Db#stats(): Stats"],
  [
    "typedef struct { void (*on)(void); } px_stream; int px_busy(const px_stream *s); void px_read_stop(px_stream *stream);",
    "readStop(stream: Stream): void",
  ],
  [
    "typedef struct px_txn px_txn; void px_txn_free(px_txn *t); px_txn *px_txn_new(px_db *db, px_txn *parent);",
    "new Txn(db: Db, parent?: Txn | null): Txn",
  ],
]);

const HOOKS = "typedef struct { void (*on_open)(void); } px_hooks;";

table("what C keeps", [
  ["px_db *px_db_from(const char *source);", "Db.from(source: string): Db keeps every source"],
  ["px_db *px_db_open(const char *path);", "Db.open(path: string): Db"],
  ["void px_db_add_all(px_db *db, void (*fn)(void));", "Db#addAll(fn: () => void): void"],
  ["int px_init_logging(void (*log)(int level));", "initLogging(log: (level: number) => void): number keeps every log"],
  ["void px_db_every(px_db *db, void (*fn)(void));", "Db#every(fn: () => void): void keeps every fn"],
  [
    "/** Stores the hook. */\nvoid px_db_map(px_db *db, void (*fn)(void));",
    "Db#map(fn: () => void): void keeps the last fn",
  ],
  ["int px_twice(double (*fn)(double x), int x);", "twice(fn: (x: number) => number, x: number): number"],
  [
    `${HOOKS} void px_db_set_hooks(px_db *db, const px_hooks *h);`,
    "Db#setHooks(h: Hooks | HooksFields): void keeps the last h",
  ],
  [`${HOOKS} px_db *px_db_open(const px_hooks *h);`, "Db.open(h: Hooks | HooksFields): Db keeps every h"],
  [`${HOOKS} void px_install(const px_hooks *h);`, "install(h: Hooks | HooksFields): void keeps the last h"],
  ["void px_db_set_tag(px_db *db, void *tag);", "Db#setTag(tag: MemoryArg): void keeps the last tag"],
  ["void px_db_each(px_db *db, void (*fn)(void *item));", "Db#each(fn: (item: Pointer | null) => void): void"],
  [
    "void px_wrap(const char *data, int length, void *user_data, void (*destroy)(void *));",
    "wrap(data: string | Uint8Array | null): void",
  ],
]);

const STATUS = "typedef enum { PX_OK, PX_ERR_A, PX_ERR_B } px_status;";
const CODES = "#define PX_OK 0\n#define PX_EIO -1\n#define PX_EFULL -2\n#define PX_READ 1\n#define PX_WRITE 2\n";

table("failure", [
  [`${STATUS} px_status px_db_save_state(px_db *db);`, "Db#saveState(): void fails unless PX_OK"],
  [`${STATUS} px_status px_db_get_health(px_db *db);`, "Db#getHealth(): Status"],
  [`${STATUS} px_status px_db_sync(px_db *db); int px_db_save(px_db *db);`, "Db#save(): number"],
  [`${CODES} int px_db_compact(px_db *db);`, "Db#compact(): number fails if < 0"],
  [
    "typedef enum { PX_POLL_FAILED, PX_POLL_READING, PX_POLL_OK } px_poll; px_poll px_db_connect_poll(px_db *db);",
    "Db#connectPoll(): Poll fails unless PX_POLL_OK, PX_POLL_READING",
  ],
  ["/** Returns 1 if successful, 0 when it is too late. */\nint px_salt(void);", "salt(): void fails if 0"],
  ["/** Returns non-zero on error. */\nint px_halt(void);", "halt(): void fails unless 0"],
  [
    "/** @return The port, or -1 on error */\nint px_peer(int *family);",
    "peer(): { result: number; family: number } fails if < 0",
  ],
  [
    `${CODES}/** It may return PX_OK at the end. It returns the number of bytes read, or -1 on error. */\nint px_get(void *b, size_t n);`,
    "get(b: ArrayBufferView): number fails if < 0",
  ],
]);

table("names", [
  ["const char *px_db_to_string(px_db *db);", "Db#toString(): string | null"],
  ["const char *px_db_to_string(px_db *db, int base);", "Db#dbToString(base: number): string | null"],
  ["__attribute__((deprecated)) void db_ping(px_db *db); void px_db_ping(px_db *db);", "Db#ping(): void"],
  ["void px_join(int, px_db *hDb, size_t);", "join(value: number, db: Db, size: number | bigint): void"],
  ["void px_db_name(px_db *db, const char **name);", "Db#name(): string | null"],
]);
