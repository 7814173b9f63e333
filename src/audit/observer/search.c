/* Follows pointers as a conservative collector does, to tell what leads to an address, and what a call has changed. */
#include "observer.h"

#include <string.h>

enum { MAX_HITS = 16, COPIED_BYTES = 1024, COPY_ROOM = 64 << 20, QUEUE_ROOM = 1 << 24 };

/* These numbers are also in watcher/observer.ts. */
enum Reach { FIRST_ONLY = 1, FROM_CLAIMS = 2 };
enum Change { WAS_REACHED = 1, COUNT_ROSE = 2, COUNT_FELL = 4 };
enum Holder { IN_VARIABLE = 0, IN_ROOT = -1 };

static struct {
  uint32_t mark, *queue, queued, scanned;
  Address low, high;
  int hits, wanted, root;
  uint64_t words, hash;
  bool copies;
} search;

static unsigned char *copies;
static uint32_t copied, snapshot;

static size_t copied_size(const Block *block) { return block->size < COPIED_BYTES ? block->size : COPIED_BYTES; }

static void reach(Block *block) {
  if (!block || block->mark == search.mark || (block->is_freed && !block->is_ghost) || block->tag) return;
  block->mark = search.mark;
  search.queue[search.queued++] = block - blocks;
}

static void add_hit(Address at, Address value, double holder, size_t size) {
  double *hit = &answers[2 + 5 * search.hits++];
  hit[0] = at, hit[1] = value, hit[2] = holder, hit[3] = size, hit[4] = search.root;
}

static void scan(Address start, size_t size, double holder, bool is_hashed) {
  Address at = (start + 7) & ~(Address)7, end = start + size;
  uint64_t hash = 0;
  search.words += size / 8 + 4;
  for (; at + 8 <= end && search.hits < search.wanted; at += 8) {
    Address value = *(const volatile Address *)at;
    if (!value) continue;
    hash += (value ^ value >> 29) * (at | 1);
    if (value - search.low < search.high - search.low) add_hit(at, value, holder, size);
    else reach(block_at(value));
  }
  for (; is_hashed && at < end && end - at < 8; at++) hash += *(const unsigned char *)at * (at | 1);
  if (is_hashed) search.hash += hash;
}

static void drain(bool is_hashed) {
  while (search.scanned < search.queued && search.hits < search.wanted) {
    Block *block = &blocks[search.queue[search.scanned++]];
    if (search.copies && copied + COPIED_BYTES <= COPY_ROOM) {
      memcpy(copies + copied, (void *)block->start, copied_size(block));
      block->snapshot = snapshot;
      block->copy_at = copied;
      copied += (copied_size(block) + 7) & ~7u;
    }
    scan(block->start, block->size, block->start, is_hashed);
  }
}

enum { MAX_VARIABLES = 4096 };
static PER_THREAD struct Variables {
  Address start;
  size_t size;
  bool is_runtime;
} *variables;
static PER_THREAD size_t variable_count;

static void note_variables(Address start, size_t size, bool is_runtime) {
  if (variable_count < MAX_VARIABLES) variables[variable_count++] = (struct Variables){start, size, is_runtime};
}

/* The loader frees memory while it has its own lock, so it is asked before ours is taken. */
static bool begin(Address low, Address high, int wanted) {
  if (!variables && !(variables = reserve(MAX_VARIABLES * sizeof *variables))) return false;
  variable_count = 0;
  visit_variables(note_variables);
  lock();
  if (!search.queue) search.queue = reserve(QUEUE_ROOM * sizeof *search.queue);
  if (!copies) copies = reserve(COPY_ROOM);
  if (!search.queue || !copies) return unlock(), false;
  search = (__typeof__(search)){.mark = search.mark + 1, .queue = search.queue, .low = low, .high = high, .wanted = wanted};
  return true;
}

/* `roots` has pairs of an address and a size. With the size 0 it is a pointer into a block. */
static void walk(const double *roots, int count) {
  for (search.root = 0; search.root < count; search.root++) {
    Address start = roots[2 * search.root];
    Block *block = block_at(start);
    if (block) reach(block);
    else scan(start, roots[2 * search.root + 1], IN_ROOT, true);
    drain(true);
  }
  search.root = -1;
  /* The variables of the C and C++ run times change with all that Node does, so they come last and are not compared. */
  for (int is_runtime = 0; is_runtime <= 1; is_runtime++) {
    for (size_t index = 0; index < variable_count; index++)
      if (variables[index].is_runtime == is_runtime)
        scan(variables[index].start, variables[index].size, IN_VARIABLE, !is_runtime);
    drain(!is_runtime);
  }
}

static void end(void) {
  answers[0] = search.words;
  answers[1] = search.hash >> 12;
  unlock();
}

/* The words that point into a range, without going through its own block. Blocks born by `clock` are roots too.
   Gives their number, or -1. The answers are the cost, a hash, and five numbers for each. */
EXPORT int gf_search(Address low, Address high, const double *roots, int count, enum Reach how, uint64_t clock) {
  if (!begin(low, high, how & FIRST_ONLY ? 1 : MAX_HITS)) return -1;
  Block *own = block_at(low);
  if (own) own->mark = search.mark;
  walk(roots, count);
  if ((how & FROM_CLAIMS) && search.hits < search.wanted) {
    search.root = -2;
    search.words += block_count;
    for (Block *block = blocks + 1; block < blocks + block_count; block++)
      if (block->is_used && (block->is_claimed || block->is_ghost || block->born <= clock)) reach(block);
    drain(false);
  }
  int hits = search.hits;
  end();
  return hits;
}

/* Whether the last search came to it. */
EXPORT bool gf_was_reached(Address address) {
  const Block *block = block_at(address);
  return block && block->mark == search.mark;
}

/* Copies the start of every block that the roots and the variables lead to. Gives the snapshot's number, or 0. */
EXPORT uint32_t gf_snapshot(const double *roots, int count) {
  if (!begin(0, 0, 1)) return 0;
  search.copies = true;
  copied = 0;
  uint32_t number = ++snapshot;
  walk(roots, count);
  end();
  return number;
}

/* The words that the last comparisons found to have risen by one. */
enum { MAX_RISEN = 8 };
static PER_THREAD Address risen[MAX_RISEN];
static PER_THREAD int risen_count;

static enum Change changes_of(const Block *block, uint32_t number) {
  if (!block || block->snapshot != number || number != snapshot) return 0;
  enum Change found = WAS_REACHED;
  const uint32_t *before = (const uint32_t *)(copies + block->copy_at), *now = (const uint32_t *)block->start;
  for (size_t index = 0; index < copied_size(block) / 4; index++) {
    if (now[index] == before[index] + 1) {
      found |= COUNT_ROSE;
      if (risen_count < MAX_RISEN) risen[risen_count++] = (Address)&now[index];
    }
    if (now[index] == before[index] - 1) found |= COUNT_FELL;
  }
  return found;
}

/* What has become of a block since a snapshot. With `or_parts`, its count may also lie in a block that it points to.
   The answers are how many words have risen, and where each is. */
EXPORT int gf_changes(Address address, uint32_t number, bool or_parts) {
  lock();
  risen_count = 0;
  const Block *block = block_at(address);
  enum Change found = changes_of(block, number);
  for (size_t offset = 0; found && or_parts && offset + 8 <= copied_size(block); offset += 8)
    found |= changes_of(block_at(*(const Address *)(block->start + offset)), number);
  answers[0] = risen_count;
  for (int index = 0; index < risen_count; index++) answers[1 + index] = risen[index];
  unlock();
  return found;
}

/* Whether a word is known to be as it was in a snapshot. */
EXPORT bool gf_is_unchanged(Address at, uint32_t number) {
  lock();
  const Block *block = block_at(at);
  bool is_copied = changes_of(block, number) && at + 8 - block->start <= copied_size(block);
  bool is_same = is_copied && memcmp(copies + block->copy_at + (at - block->start), (void *)at, 8) == 0;
  unlock();
  return is_same;
}
