/* The observer is preloaded into every process of an audited run, and stays idle until a binding arms it.
   It knows blocks of memory and who points to them. What that means for a binding is the watcher's to say. */
#define _GNU_SOURCE
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define EXPORT __attribute__((visibility("default")))
#define PER_THREAD __thread __attribute__((tls_model("initial-exec")))

typedef uintptr_t Address;

/* Memory that was allocated on a watched thread. */
typedef struct {
  Address start;
  size_t size;
  /* The clock when it was allocated. */
  uint64_t born;
  /* In the queue of freed blocks, or the list of unused entries. */
  uint32_t next;
  /* The last search that reached it. */
  uint32_t mark;
  /* Which snapshot has its bytes, and where. */
  uint32_t snapshot, copy_at;
  /* The offset of the pointer that a watcher knows it by. */
  uint32_t claimed_at;
  /* For the copy of a string argument, the watcher's number for the parameter. */
  uint32_t tag;
  uint16_t freed_by;
  bool is_used, is_freed, is_queued;
  /* It has pages of its own, and is never given back. */
  bool is_mapped;
  bool is_from_new;
  /* It was freed by the wrong releaser, and goes on holding its parts, so that they are not reported too. */
  bool is_ghost;
  /* A claimed block is a root of searches, and its end is an event. Neither it nor a pinned one is ever reused. */
  bool is_claimed, is_pinned;
} Block;

/* These numbers are also in watcher/observer.ts. */
enum Event { FREED_WHILE_CLAIMED = 1, FREED_TWICE, FREED_NO_BLOCK };
enum { MAX_EVENTS = 4096, ANSWERS = 128 };

/* JavaScript reads this without a call, so all of it is doubles. */
typedef struct {
  double clock, event_count, library_threads;
  struct {
    double kind, address, function;
  } events[MAX_EVENTS];
} Shared;

/* blocks.c. What changes the table needs the lock. */
extern Shared shared;
extern Block *blocks;
extern uint32_t block_count;
extern PER_THREAD double answers[ANSWERS];
void lock(void);
void unlock(void);
void *reserve(size_t size);
bool prepare_blocks(void);
Block *block_at(Address address);
Block *add_block(void *start, size_t size);
void grow_block(Block *block, size_t size);
void hold_back(Block *block);
void add_event(enum Event kind, Address address);

/* allocator.c */
extern bool is_armed;
void *real_realloc(void *pointer, size_t size);
void real_free(void *pointer);
void *watched_alloc(size_t size, size_t alignment);
void *replacement_for(const char *symbol);

/* calls.c */
extern PER_THREAD int watching;
uint16_t current_function(void);

/* images.c */
typedef void Visitor(Address start, size_t size, bool is_runtime);
bool is_engine(const void *code);
bool is_in_image(Address address);
void visit_variables(Visitor *visit);
void adopt_new_images(void);

/* lent.c */
enum { GUARD_SIZE = 64 };
void write_guard(void *end);
bool is_lent(Address address);
