/* Stands in front of the C library's allocator. Its blocks are that allocator's own, with no header added. */
#include "observer.h"

#include <dlfcn.h>
#include <errno.h>
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>
#include <string.h>

#define CALLER __builtin_return_address(0)

/* The allocator points to the header of the next chunk, which would otherwise lie in the last bytes of a block. */
enum { PADDING = 16, ALIGNMENT = 16 };

bool is_armed;

/* C++'s `operator new` calls `malloc` within its first few instructions. */
enum { OPERATOR_NEW_SIZE = 64 };
static Address operator_new;

static struct {
  void *(*malloc)(size_t), *(*calloc)(size_t, size_t), *(*realloc)(void *, size_t), *(*memalign)(size_t, size_t);
  void (*free)(void *);
  size_t (*usable_size)(void *);
} real;

/* False while `dlsym` itself allocates, which copes with NULL. */
static bool has_real(void) {
  static bool is_looking;
  if (real.free) return true;
  if (is_looking) return false;
  is_looking = true;
  real.malloc = dlsym(RTLD_NEXT, "malloc");
  real.calloc = dlsym(RTLD_NEXT, "calloc");
  real.realloc = dlsym(RTLD_NEXT, "realloc");
  real.memalign = dlsym(RTLD_NEXT, "memalign");
  real.usable_size = dlsym(RTLD_NEXT, "malloc_usable_size");
  real.free = dlsym(RTLD_NEXT, "free");
  return true;
}

void *real_realloc(void *pointer, size_t size) { return real.realloc(pointer, size); }
void real_free(void *pointer) { real.free(pointer); }

/* It is zeroed, so that what was there before points to nothing. */
static void *alloc_with_room(size_t size, size_t room, size_t alignment) {
  if (room > PTRDIFF_MAX - PADDING) return errno = ENOMEM, NULL;
  void *start = alignment > ALIGNMENT ? real.memalign(alignment, room + PADDING) : real.calloc(1, room + PADDING);
  if (!start) return NULL;
  if (alignment > ALIGNMENT) memset(start, 0, room);
  lock();
  add_block(start, size);
  unlock();
  return start;
}

void *watched_alloc(size_t size, size_t alignment) { return alloc_with_room(size, size, alignment); }

static size_t engine_counts[2];
static PER_THREAD size_t favoured_size;

/* A small array gets its memory only when it is first passed to C, so the watcher can ask for plenty of room. */
EXPORT void gf_favour(size_t size) { favoured_size = size; }

/* It may be a typed array's, so it gets a guard, and room for what C writes beyond that. The room shrinks as they add up. */
static void *engine_alloc(size_t size, bool is_zeroed) {
  size_t count = __atomic_fetch_add(&engine_counts[is_zeroed], 1, __ATOMIC_RELAXED);
  size_t room = count >= 32768 ? 256 : is_zeroed && count < 4096 ? 8192 : 1024;
  if (size > 0 && size == favoured_size) room = 16384, favoured_size = 0;
  if (size > PTRDIFF_MAX - room) return errno = ENOMEM, NULL;
  char *start = is_zeroed ? real.calloc(1, size + room) : real.malloc(size + room);
  if (start) write_guard(start + size);
  return start;
}

EXPORT void *malloc(size_t size) {
  if (!has_real()) return NULL;
  /* Between these sizes an array is either zeroed or cut from Node's pool. */
  if (is_engine(CALLER)) return size <= 64 || size >= 4096 ? engine_alloc(size, false) : real.malloc(size);
  if (!watching) return real.malloc(size);
  void *start = watched_alloc(size, 0);
  Block *block = (Address)CALLER - operator_new < OPERATOR_NEW_SIZE ? block_at((Address)start) : NULL;
  if (block) block->is_from_new = true;
  return start;
}

EXPORT void *calloc(size_t count, size_t each) {
  size_t size;
  if (!has_real()) return NULL;
  if (__builtin_mul_overflow(count, each, &size)) return errno = ENOMEM, NULL;
  if (is_engine(CALLER)) return engine_alloc(size, true);
  return watching ? watched_alloc(size, 0) : real.calloc(count, each);
}

/* For an address in no block. Memory that was allocated unseen is the allocator's to judge. */
static bool is_plainly_no_block(Address address) {
  const Block *after = block_at(address + ALIGNMENT);
  bool is_header = after && after->start == address + ALIGNMENT;
  /* Some other allocators align their smallest blocks less. */
  extern void *__libc_malloc(size_t);
  size_t alignment = real.malloc == __libc_malloc ? ALIGNMENT : 8;
  return address % alignment != 0 || is_header || block_at(address + 8) || is_lent(address) || is_in_image(address);
}

static void refuse(Address address) {
  lock();
  add_event(FREED_NO_BLOCK, address);
  unlock();
}

static void watched_free(Address address) {
  lock();
  Block *block = block_at(address);
  if (!block || block->start != address) add_event(FREED_NO_BLOCK, address);
  else if (block->is_freed) add_event(FREED_TWICE, address + block->claimed_at);
  else {
    block->is_freed = true;
    block->freed_by = current_function();
    if (block->is_claimed) add_event(FREED_WHILE_CLAIMED, address + block->claimed_at);
    else hold_back(block);
  }
  unlock();
}

EXPORT void free(void *pointer) {
  Address address = (Address)pointer;
  if (!pointer || !has_real()) return;
  int code = errno;
  if (block_at(address)) watched_free(address);
  else if (watching && !is_engine(CALLER) && is_plainly_no_block(address)) refuse(address);
  else real.free(pointer);
  errno = code;
}

static void *watched_realloc(Block *block, char *pointer, size_t size) {
  bool is_whole = block->start == (Address)pointer && !block->is_freed && !block->tag;
  if (is_whole && size > 0 && size <= real.usable_size(pointer) - PADDING) {
    lock();
    if (size > block->size) grow_block(block, size);
    unlock();
    return pointer;
  }
  /* Every move leaves a block to hold back, so one that grows in small steps must not move at each. */
  size_t had = block->start + block->size - (Address)pointer;
  void *moved = size > 0 ? alloc_with_room(size, size > 1024 && size < PTRDIFF_MAX / 2 ? size + size / 2 : size, 0) : NULL;
  if (size > 0 && !moved) return NULL;
  if (moved) memcpy(moved, pointer, had < size ? had : size);
  watched_free((Address)pointer);
  return moved;
}

EXPORT void *realloc(void *pointer, size_t size) {
  if (!has_real()) return NULL;
  Block *block = block_at((Address)pointer);
  if (block) return watched_realloc(block, pointer, size);
  if (!watching || is_engine(CALLER)) return real.realloc(pointer, size);
  if (pointer && size == 0) return free(pointer), NULL;
  void *moved = watched_alloc(size, 0);
  if (!moved || !pointer) return moved;
  if (is_plainly_no_block((Address)pointer)) return refuse((Address)pointer), moved;
  size_t had = real.usable_size(pointer);
  memcpy(moved, pointer, had < size ? had : size);
  real.free(pointer);
  return moved;
}

/* A library that asks may use all of it, so it is told of no more than is searched. */
EXPORT size_t malloc_usable_size(void *pointer) {
  const Block *block = block_at((Address)pointer);
  return block ? block->size : has_real() ? real.usable_size(pointer) : 0;
}

EXPORT void *memalign(size_t alignment, size_t size) {
  if (!has_real()) return NULL;
  return watching ? watched_alloc(size, alignment) : real.memalign(alignment, size);
}

EXPORT void *aligned_alloc(size_t alignment, size_t size) { return memalign(alignment, size); }

/* Not exported: a binding takes another `posix_memalign` for another allocator, and would not bind deeply. */
static int watched_posix_memalign(void **result, size_t alignment, size_t size) {
  if (alignment < sizeof(void *) || (alignment & (alignment - 1)) != 0) return EINVAL;
  void *start = memalign(alignment, size);
  if (start) *result = start;
  return start ? 0 : ENOMEM;
}

typedef struct {
  void *(*run)(void *), *argument;
} Start;

static void *run_watched(void *given) {
  Start start = *(Start *)given;
  real.free(given);
  watching = 1;
  return start.run(start.argument);
}

/* A thread that a library starts is watched for all of its life. */
EXPORT int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*run)(void *), void *argument) {
  static int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *);
  if (!create) create = dlsym(RTLD_NEXT, "pthread_create");
  Start *start = watching && !is_engine(CALLER) ? real.malloc(sizeof *start) : NULL;
  if (!start) return create(thread, attributes, run, argument);
  *start = (Start){run, argument};
  int error = create(thread, attributes, run_watched, start);
  if (error) real.free(start);
  else shared.library_threads++;
  return error;
}

void *replacement_for(const char *symbol) {
  static const struct {
    const char *symbol;
    void *function;
  } all[] = {
      {"malloc", malloc},     {"calloc", calloc},
      {"realloc", realloc},   {"free", free},
      {"memalign", memalign}, {"aligned_alloc", aligned_alloc},
      {"posix_memalign", watched_posix_memalign},
      {"malloc_usable_size", malloc_usable_size},
      {"pthread_create", pthread_create},
  };
  for (size_t index = 0; index < sizeof all / sizeof *all; index++)
    if (strcmp(all[index].symbol, symbol) == 0) return all[index].function;
  return NULL;
}

EXPORT bool gf_arm(void) {
  operator_new = (Address)dlsym(RTLD_NEXT, "_Znwm");
  lock();
  bool is_first = !is_armed;
  if (is_first) engine_counts[0] = engine_counts[1] = 0;
  if (is_first) is_armed = has_real() && prepare_blocks();
  unlock();
  if (is_first && is_armed) pthread_atfork(lock, unlock, unlock);
  return is_armed;
}
