// Small libraries with no comments, as people write them. None may leave anything unknown.
import { expect, test } from "vitest";
import { slotsOf } from "../../../src/inspect/unknowns.js";
import { infer } from "./support.js";

test.each([
  [
    `typedef struct vk_pool vk_pool; typedef struct vk_item vk_item;
     vk_pool *vk_pool_new(void); void vk_pool_free(vk_pool *pool); int vk_pool_count(const vk_pool *pool);
     vk_item *vk_item_new(vk_pool *pool, int value); void vk_item_free(vk_item *item); vk_pool *vk_item_pool(vk_item *item);
     vk_item *vk_pool_first(vk_pool *pool); char *vk_item_describe(const vk_item *item); void vk_string_free(char *s);
     const char *vk_item_name(const vk_item *item);`,
    { vk_pool_new: "vk_pool_free", vk_item_new: "vk_item_free", vk_item_describe: "vk_string_free" },
  ],
  [
    `typedef struct Image_ *HIMAGE; typedef struct Font_ *HFONT;
     int ImgCreate(int w, int h, HIMAGE *phImage); int ImgLoadFromFile(const char *path, HIMAGE *phImage); int ImgDestroy(HIMAGE hImage);
     HFONT ImgOpenFont(const char *name); void ImgCloseFont(HFONT hFont); int ImgDrawText(HIMAGE hImage, HFONT hFont, const char *text);`,
    { ImgCreate: "ImgDestroy", ImgLoadFromFile: "ImgDestroy", ImgOpenFont: "ImgCloseFont" },
  ],
  [
    `typedef struct kv kv; typedef struct kv_txn kv_txn; typedef struct kv_cursor kv_cursor;
     int kv_open(const char *path, kv **out); int kv_close(kv *db); int kv_delete(kv *db, const char *key); int kv_drop(kv *db);
     char *kv_get(kv *db, const char *key); void kv_free(void *p); const char *kv_errmsg(kv *db);
     kv_txn *kv_begin(kv *db); int kv_commit(kv_txn *txn); void kv_rollback(kv_txn *txn);
     kv_cursor *kv_scan(kv *db, const char *prefix); void kv_cursor_close(kv_cursor *c);`,
    { kv_open: "kv_close", kv_get: "kv_free", kv_begin: "kv_rollback", kv_scan: "kv_cursor_close" },
  ],
  [
    `typedef struct Counter Counter;
     Counter *counter_create(int start); Counter *counter_clone(const Counter *c); void counter_destroy(Counter *c);
     char *counter_to_string(const Counter *c); void counter_free_string(char *s); void counter_add(Counter *c, int n);`,
    { counter_create: "counter_destroy", counter_clone: "counter_destroy", counter_to_string: "counter_free_string" },
  ],
  [
    `typedef void *SessionHandle; typedef void *StreamHandle;
     SessionHandle acquireSession(const char *user); void releaseSession(SessionHandle s);
     StreamHandle openStream(SessionHandle s); int closeStream(StreamHandle s);
     char *readLine(StreamHandle s); void freeLine(char *line);`,
    { acquireSession: "releaseSession", openStream: "closeStream", readLine: "freeLine" },
  ],
  [
    `typedef struct widget widget;
     widget *mkwidget(int size); void rmwidget(widget *w); widget *widget_dup(widget *w); void widget_dispose(widget **w);`,
    { mkwidget: "widget_dispose", widget_dup: "widget_dispose" },
  ],
  [
    `typedef struct { unsigned char *data; size_t size; } blob; typedef struct codec codec;
     codec *codec_alloc(void); void codec_dealloc(codec *c);
     unsigned char *codec_encode(codec *c, const unsigned char *in, size_t n, size_t *out_size); void codec_buffer_free(unsigned char *p);
     blob *codec_dump(codec *c); void blob_free(blob *b);`,
    { codec_alloc: "codec_dealloc", codec_encode: "codec_buffer_free", codec_dump: "blob_free" },
  ],
  [
    `typedef struct Greeter Greeter;
     Greeter *greeter_new(const char *name); void greeter_delete(Greeter *g); char *greeter_greet(Greeter *g); void greeter_free_text(char *text);
     char *greeter_shout(Greeter *g);`,
    { greeter_new: "greeter_delete", greeter_greet: "greeter_free_text", greeter_shout: "greeter_free_text" },
  ],
])("%s", (header, pairs) => {
  const slots = slotsOf(infer(header).ownership);
  const owned = slots.filter(({ slot }) => slot.release).map(({ function: fn, slot }) => [fn.name, slot.release.name]);
  expect(Object.fromEntries(owned)).toEqual(pairs);
  expect(slots.filter(({ slot }) => slot.ownership === "unknown").map(({ function: fn }) => fn.name)).toEqual([]);
});
