/* JavaScript's memory while C has it: copies of strings, and typed arrays, which stay where they are. */
#include "observer.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/uio.h>
#include <unistd.h>

enum { MAX_LOANS = 1024, SMALLEST_PAGE = 4096 };

static struct {
  Address start;
  size_t size;
} loans[MAX_LOANS];
static int loan_count;

/* No byte of it is 0 or ASCII, and no two are alike. */
static unsigned char guard_byte(size_t index) { return 0x91 + index; }

void write_guard(void *end) {
  for (size_t index = 0; index < GUARD_SIZE; index++) ((unsigned char *)end)[index] = guard_byte(index);
}

/* Up to the last byte of the guard that has changed. */
static size_t damage_at(const unsigned char *guard) {
  size_t count = GUARD_SIZE;
  while (count > 0 && guard[count - 1] == guard_byte(count - 1)) count--;
  return count;
}

bool is_lent(Address address) {
  for (int index = 0; index < loan_count; index++)
    if (address - loans[index].start < loans[index].size) return true;
  return false;
}

/* Gives the number of the loan, or -1. */
EXPORT int gf_lend(Address start, size_t size) {
  lock();
  int index = 0;
  while (index < loan_count && loans[index].size) index++;
  if (index < MAX_LOANS) {
    loans[index].start = start;
    loans[index].size = size ? size : 1;
    if (index == loan_count) loan_count++;
  }
  unlock();
  return index < MAX_LOANS ? index : -1;
}

EXPORT void gf_take_back(int loan) {
  if (loan >= 0) loans[loan].size = 0;
}

/* An array over other memory than the engine's may end where nothing is mapped. */
EXPORT bool gf_has_guard(Address end) {
  if ((end - 1) / SMALLEST_PAGE == (end + GUARD_SIZE - 1) / SMALLEST_PAGE) return damage_at((unsigned char *)end) == 0;
  int code = errno, ends[2];
  unsigned char copy[GUARD_SIZE];
  bool is_read = process_vm_readv(getpid(), &(struct iovec){copy, GUARD_SIZE}, 1, &(struct iovec){(void *)end, GUARD_SIZE}, 1, 0) == GUARD_SIZE;
  if (!is_read && errno != EFAULT && pipe(ends) == 0) {
    is_read = write(ends[1], (void *)end, GUARD_SIZE) == GUARD_SIZE && read(ends[0], copy, GUARD_SIZE) == GUARD_SIZE;
    close(ends[0]);
    close(ends[1]);
  }
  errno = code;
  return is_read && damage_at(copy) == 0;
}

/* How far C has written into a guard, which is then whole again. */
EXPORT size_t gf_mend_guard(Address end) {
  size_t count = damage_at((unsigned char *)end);
  if (count) write_guard((void *)end);
  return count;
}

/* A copy at an address of its own, which no older pointer leads to. */
EXPORT Address gf_copy_text(const char *text, uint32_t tag) {
  size_t size = strlen(text) + 1;
  char *copy = watched_alloc(size, 0);
  if (!copy) return 0;
  memcpy(copy, text, size);
  Block *block = block_at((Address)copy);
  if (block) block->tag = tag;
  return (Address)copy;
}

/* The same on shared pages, which keep their bytes when they are unmapped, and are mapped again by the next access. */
EXPORT Address gf_map_text(const char *text, uint32_t tag) {
  size_t size = strlen(text) + 1;
  char *copy = mmap(NULL, size + GUARD_SIZE, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
  if (copy == MAP_FAILED) return gf_copy_text(text, tag);
  memcpy(copy, text, size);
  lock();
  Block *block = add_block(copy, size);
  if (block) block->tag = tag, block->is_mapped = true;
  unlock();
  if (!block) return munmap(copy, size + GUARD_SIZE), gf_copy_text(text, tag);
  madvise(copy, size, MADV_DONTNEED);
  return (Address)copy;
}

/* Whether a mapped copy has been read since the last time, by C or by the kernel. Gives -1 where that cannot be told. */
EXPORT int gf_was_read(Address copy) {
  const Block *block = block_at(copy);
  int pages = block && block->is_mapped ? open("/proc/self/pagemap", O_RDONLY | O_CLOEXEC) : -1, answer = 0;
  if (pages < 0) return -1;
  size_t page = sysconf(_SC_PAGESIZE);
  for (Address at = copy; at < copy + block->size && answer == 0; at += page) {
    uint64_t entry;
    answer = pread(pages, &entry, sizeof entry, at / page * sizeof entry) == sizeof entry ? (int)(entry >> 63) : -1;
  }
  close(pages);
  if (answer > 0) madvise((void *)copy, block->size, MADV_DONTNEED);
  return answer;
}

/* Tells whether C had freed it. It can be read for as long as it is held back. */
EXPORT bool gf_end_text(Address copy) {
  lock();
  Block *block = block_at(copy);
  bool was_freed = block && block->is_freed;
  if (block && !was_freed) {
    block->is_freed = true;
    hold_back(block);
  }
  unlock();
  if (!block) real_free((void *)copy);
  return was_freed;
}
