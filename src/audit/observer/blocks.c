/* The table of blocks, from any address inside one. Freed blocks are held back for a while. */
#include "observer.h"

#include <pthread.h>
#include <sys/mman.h>

enum { MAX_BLOCKS = 1 << 24, MAX_HELD_BLOCKS = 1 << 17, MAX_HELD_BYTES = 32 << 20 };
enum { REGION_BITS = 26, PAGE_BITS = 12, GRAIN_BITS = 4, ADDRESS_BITS = 48 };
#define PAGE ((Address)1 << PAGE_BITS)

/* A page that lies wholly in a block has one entry. Otherwise each 16 bytes have. */
typedef struct {
  uint32_t pages[1 << (REGION_BITS - PAGE_BITS)];
  uint32_t grains[1 << (REGION_BITS - GRAIN_BITS)];
} Region;

Shared shared;
Block *blocks;
uint32_t block_count = 1;
PER_THREAD double answers[ANSWERS];

static Region **regions;
static uint32_t unused, oldest_held, newest_held, held_blocks;
static size_t held_bytes;
static pthread_mutex_t mutex = PTHREAD_MUTEX_INITIALIZER;

void lock(void) { pthread_mutex_lock(&mutex); }
void unlock(void) { pthread_mutex_unlock(&mutex); }

/* Address space, which costs memory only where it is written. */
void *reserve(size_t size) {
  void *start = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
  if (start == MAP_FAILED) return NULL;
  madvise(start, size, MADV_NOHUGEPAGE);
  return start;
}

bool prepare_blocks(void) {
  blocks = reserve(sizeof(Block) * MAX_BLOCKS);
  if (blocks) regions = reserve(sizeof(Region *) << (ADDRESS_BITS - REGION_BITS));
  return regions != NULL;
}

Block *block_at(Address address) {
  Region *region = regions && address >> ADDRESS_BITS == 0 ? regions[address >> REGION_BITS] : NULL;
  if (!region) return NULL;
  Address offset = address & (((Address)1 << REGION_BITS) - 1);
  uint32_t index = region->pages[offset >> PAGE_BITS];
  if (!index) index = region->grains[offset >> GRAIN_BITS];
  if (!index) return NULL;
  Block *block = &blocks[index];
  return address == block->start || address - block->start < block->size ? block : NULL;
}

static void enter(const Block *block, uint32_t index) {
  Address end = block->start + (block->size ? block->size : 1);
  for (Address at = block->start; at < end && at >> ADDRESS_BITS == 0;) {
    Region **region = &regions[at >> REGION_BITS];
    if (!*region && !(*region = reserve(sizeof(Region)))) return;
    Address offset = at & (((Address)1 << REGION_BITS) - 1);
    bool is_whole = at % PAGE == 0 && end - at >= PAGE;
    if (is_whole) (*region)->pages[offset >> PAGE_BITS] = index;
    else (*region)->grains[offset >> GRAIN_BITS] = index;
    at += is_whole ? PAGE : 1 << GRAIN_BITS;
  }
}

/* NULL when the table is full. The memory is then not watched. */
Block *add_block(void *start, size_t size) {
  uint32_t index = unused;
  if (index) unused = blocks[index].next;
  else if (block_count < MAX_BLOCKS) index = block_count++;
  else return NULL;
  blocks[index] = (Block){.start = (Address)start, .size = size, .born = (uint64_t)++shared.clock, .is_used = true};
  enter(&blocks[index], index);
  return &blocks[index];
}

void grow_block(Block *block, size_t size) {
  /* Only the page in which it ended changes its form. */
  Address last = (block->start + block->size) & ~(PAGE - 1);
  Address from = last > block->start ? last : block->start;
  if (from < block->start + block->size) enter(&(Block){.start = from, .size = block->start + block->size - from}, 0);
  enter(&(Block){.start = from, .size = block->start + size - from}, block - blocks);
  block->size = size;
}

static void let_go_of_oldest(void) {
  uint32_t index = oldest_held;
  Block *block = &blocks[index];
  oldest_held = block->next;
  held_blocks--;
  held_bytes -= block->size;
  block->is_queued = false;
  if (block->is_claimed || block->is_pinned || block->is_mapped) return;
  enter(block, 0);
  real_free((void *)block->start);
  *block = (Block){.next = unused};
  unused = index;
}

void hold_back(Block *block) {
  if (block->is_queued) return;
  while (held_blocks >= MAX_HELD_BLOCKS || held_bytes > MAX_HELD_BYTES) let_go_of_oldest();
  uint32_t index = block - blocks;
  if (held_blocks++ == 0) oldest_held = index;
  else blocks[newest_held].next = index;
  newest_held = index;
  held_bytes += block->size;
  block->is_queued = true;
}

void add_event(enum Event kind, Address address) {
  size_t index = (uint64_t)shared.event_count % MAX_EVENTS;
  shared.events[index].kind = kind;
  shared.events[index].address = address;
  shared.events[index].function = current_function();
  __atomic_thread_fence(__ATOMIC_RELEASE);
  shared.event_count++;
}

EXPORT Shared *gf_shared(void) { return &shared; }
EXPORT double *gf_answers(void) { return answers; }

enum Kind { UNKNOWN, LIVE, FREED, STATIC };

EXPORT int gf_look(Address address) {
  lock();
  const Block *block = block_at(address);
  enum Kind kind = !block ? UNKNOWN : block->is_freed ? FREED : LIVE;
  if (block) {
    answers[0] = block->start;
    answers[1] = block->size;
    answers[2] = block->born;
    answers[3] = block->freed_by;
    answers[4] = block->tag;
    answers[5] = block->is_from_new;
  }
  unlock();
  return kind == UNKNOWN && is_in_image(address) ? STATIC : kind;
}

/* Tells whether that changed anything. A block has one claim, which only its own address ends. */
EXPORT bool gf_claim(Address address, bool is_claimed) {
  lock();
  Block *block = block_at(address);
  bool changes = block && block->is_claimed != is_claimed && (is_claimed || block->start + block->claimed_at == address);
  if (changes) {
    block->is_claimed = is_claimed;
    block->claimed_at = address - block->start;
    if (block->is_freed && !is_claimed) hold_back(block);
  }
  unlock();
  return changes;
}

EXPORT void gf_pin(Address address) {
  lock();
  Block *block = block_at(address);
  if (block) block->is_pinned = true;
  unlock();
}

EXPORT void gf_haunt(Address address) {
  lock();
  Block *block = block_at(address);
  if (block) block->is_pinned = block->is_ghost = true;
  unlock();
}
