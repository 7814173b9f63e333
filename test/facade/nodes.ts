import { trackedLibrary } from "./tracked.js";

const HEADER = `
typedef struct lib_node lib_node;
typedef struct lib_tag lib_tag;
typedef struct lib_shell lib_shell;
typedef struct lib_font lib_font;
typedef struct lib_block lib_block;
typedef struct lib_clock lib_clock;
typedef int (*lib_hook)(void *user_data);

lib_node *lib_node_new(void);
lib_node *lib_node_create_child(lib_node *parent);
lib_node *lib_node_copy(const lib_node *node);
void lib_node_free(lib_node *node);
void lib_node_set_peer(lib_node *node, lib_node *peer);
void lib_node_add_friend(lib_node *node, lib_node *other);
/** Takes ownership of part, which is freed with the node. */
void lib_node_add_part(lib_node *node, lib_node *part, uint8_t weight);
/** Frees the node. */
int lib_node_finish(lib_node *node, int microseconds);
int lib_node_check(lib_node *node);
int lib_node_sleep(lib_node *node, int microseconds);
void lib_node_visit(lib_node *node, int times, lib_hook visit, void *user_data);
lib_node *lib_node_walk(lib_node *node, lib_hook visit, void *user_data);
void lib_node_set_hook(lib_node *node, lib_hook hook, void *user_data);
void lib_node_set_farewell(lib_node *node, lib_hook hook, void *user_data);
void lib_node_set_task(lib_node *node, uint8_t priority, lib_hook task, void *data, void (*destroy)(void *data));
int lib_node_fire(lib_node *node, int microseconds);
/** Returns 0 on success or -1 on error. */
int lib_node_run(lib_node *node);
const char *lib_node_error_message(const lib_node *node);
/** The bytes are owned by the node. */
const uint8_t *lib_node_get_bytes(lib_node *node, size_t *length);
/** The tag is owned by the node. */
lib_tag *lib_node_get_tag(lib_node *node);
int lib_tag_check(lib_tag *tag);

/** Takes ownership of node. */
lib_shell *lib_shell_new(lib_node *node);
void lib_shell_free(lib_shell *shell);

lib_block *lib_block_new(lib_node *node);
void lib_block_free(lib_node *node, lib_block *block);

lib_font *lib_font_new(void);
lib_font *lib_font_ref(lib_font *font);
void lib_font_unref(lib_font *font);
void lib_font_set_glyph(lib_font *font, lib_node *glyph);
int lib_font_check(lib_font *font);

/** The clock is static, and must not be freed. */
lib_clock *lib_get_clock(void);
int lib_clock_tick(lib_clock *clock, int microseconds);
`;

const SOURCE = `
#include <unistd.h>
struct lib_tag { lib_node *node; };
struct lib_node { lib_node *parent, *peer, *parts, *next; lib_hook hook, farewell; lib_tag tag; uint8_t bytes[2]; bool is_part; };
lib_node *lib_node_new(void) { lib_node *n = tracked_alloc(sizeof *n); n->tag.node = n; n->bytes[0] = 4; n->bytes[1] = 2; return n; }
lib_node *lib_node_create_child(lib_node *p) { touch(p); lib_node *n = lib_node_new(); n->parent = p; return n; }
lib_node *lib_node_copy(const lib_node *o) { lib_node *n = lib_node_new(); n->parent = o->parent; n->peer = o->peer; n->hook = o->hook; return n; }
void lib_node_free(lib_node *n) {
  if (n->farewell) n->farewell(NULL);
  if (n->parent && !n->parent->is_part && !n->is_part) touch(n->parent);
  for (lib_node *part = n->parts; part; part = part->next) lib_node_free(part);
  n->bytes[0] = n->bytes[1] = 0;
  tracked_free(n);
}
void lib_node_set_peer(lib_node *n, lib_node *peer) { touch(n); n->peer = peer; }
void lib_node_add_friend(lib_node *n, lib_node *other) { touch(n); touch(other); }
void lib_node_add_part(lib_node *n, lib_node *part, uint8_t w) { touch(n); touch(part); part->is_part = true; part->next = n->parts; n->parts = part; }
int lib_node_finish(lib_node *n, int us) { usleep(us); lib_node_free(n); return 7; }
static void check(lib_node *n, int depth) { if (!n || !depth) return; touch(n); check(n->parent, depth - 1); check(n->peer, depth - 1); }
int lib_node_check(lib_node *n) { check(n, 6); return 1; }
int lib_node_sleep(lib_node *n, int us) { usleep(us); return lib_node_check(n); }
void lib_node_visit(lib_node *n, int times, lib_hook visit, void *data) { while (times--) visit(data); lib_node_check(n); }
lib_node *lib_node_walk(lib_node *n, lib_hook visit, void *data) { visit(data); return lib_node_create_child(n); }
void lib_node_set_hook(lib_node *n, lib_hook hook, void *data) { n->hook = hook; }
void lib_node_set_farewell(lib_node *n, lib_hook hook, void *data) { n->farewell = hook; }
void lib_node_set_task(lib_node *n, uint8_t p, lib_hook task, void *data, void (*destroy)(void *)) { task(data); destroy(data); }
int lib_node_fire(lib_node *n, int us) { lib_hook hook = n->hook; usleep(us); int answer = hook(NULL); touch(n); return answer; }
int lib_node_run(lib_node *n) { return -lib_node_fire(n, 0); }
const char *lib_node_error_message(const lib_node *n) { touch(n); return "the hook said no"; }
const uint8_t *lib_node_get_bytes(lib_node *n, size_t *length) { lib_node_fire(n, 0); *length = 2; return n->bytes; }
lib_tag *lib_node_get_tag(lib_node *n) { return &n->tag; }
int lib_tag_check(lib_tag *t) { return lib_node_check(t->node); }

struct lib_shell { lib_node *node; };
lib_shell *lib_shell_new(lib_node *n) { lib_shell *s = tracked_alloc(sizeof *s); s->node = n; return s; }
void lib_shell_free(lib_shell *s) { lib_node_free(s->node); tracked_free(s); }

lib_block *lib_block_new(lib_node *n) { return tracked_alloc(1); }
void lib_block_free(lib_node *n, lib_block *b) { touch(n); tracked_free(b); }

struct lib_font { int count; lib_node *glyph; };
lib_font *lib_font_new(void) { return lib_font_ref(tracked_alloc(sizeof(lib_font))); }
lib_font *lib_font_ref(lib_font *f) { touch(f); f->count++; return f; }
void lib_font_unref(lib_font *f) { touch(f); if (--f->count == 0) { lib_font_check(f); tracked_free(f); } }
void lib_font_set_glyph(lib_font *f, lib_node *glyph) { f->glyph = glyph; }
int lib_font_check(lib_font *f) { return lib_node_check(f->glyph); }

struct lib_clock { int ticks; };
lib_clock *lib_get_clock(void) { static lib_clock clock; return &clock; }
int lib_clock_tick(lib_clock *c, int us) { usleep(us); return c->ticks++; }
`;

const OWNED = { ownership: "owned" };
const KEPT = { ownership: "borrowed", kept: true };

/** Nodes that can be tied to each other in every way: as parent, peer, part, copy and context. */
export function nodeLibrary(options = {}) {
  return trackedLibrary(HEADER, SOURCE, {
    async: ["lib_node_{sleep,finish,add_part,visit,walk,fire,get_tag}", "lib_clock_tick"],
    strict: true,
    functions: {
      lib_node_create_child: { result: OWNED },
      lib_node_walk: { result: OWNED },
      lib_node_set_peer: { params: { peer: { ...KEPT, nullable: true } } },
      lib_node_add_friend: { params: { other: KEPT } },
      lib_font_set_glyph: { params: { glyph: KEPT } },
      lib_block_new: { result: OWNED },
    },
    ...options,
  });
}
