/* The loaded programs and libraries: where they lie, their variables, and their links to the allocator. */
#include "observer.h"

#include <errno.h>
#include <link.h>
#include <pthread.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#if defined(__x86_64__)
enum { ABSOLUTE = R_X86_64_64, GLOBAL = R_X86_64_GLOB_DAT, JUMP = R_X86_64_JUMP_SLOT };
#else
enum { ABSOLUTE = R_AARCH64_ABS64, GLOBAL = R_AARCH64_GLOB_DAT, JUMP = R_AARCH64_JUMP_SLOT };
#endif

typedef struct dl_phdr_info Image;
typedef struct {
  Address start, end;
} Span;

enum { MAX_IMAGES = 2048, THREAD_KEYS = 128 };

static Span spans[MAX_IMAGES];
static size_t span_count;
static Span engine, libc, libpthread;

static bool has(Span span, Address address) { return address - span.start < span.end - span.start; }

static Span span_of(const Image *image, uint32_t type) {
  Span span = {0, 0};
  for (int index = 0; index < image->dlpi_phnum; index++) {
    const ElfW(Phdr) *segment = &image->dlpi_phdr[index];
    if (segment->p_type != type) continue;
    if (!span.end) span.start = image->dlpi_addr + segment->p_vaddr;
    span.end = image->dlpi_addr + segment->p_vaddr + segment->p_memsz;
  }
  return span;
}

static const char *name_of(const Image *image) {
  const char *slash = strrchr(image->dlpi_name, '/');
  return slash ? slash + 1 : image->dlpi_name;
}

static bool is_named(const Image *image, const char *start) { return strncmp(name_of(image), start, strlen(start)) == 0; }

static int find_engine(Image *image, size_t size, void *is_node) {
  (void)size;
  if (is_named(image, "libnode.") || (!*image->dlpi_name && !engine.end && is_node)) engine = span_of(image, PT_LOAD);
  return 0;
}

/* Node's own code, which is its executable or a library. Any other program is left as it is. */
__attribute__((constructor)) static void start(void) {
  extern int napi_create_function(void) __attribute__((weak));
  dl_iterate_phdr(find_engine, (void *)napi_create_function);
}

bool is_engine(const void *code) { return has(engine, (Address)code); }

bool is_in_image(Address address) {
  for (size_t index = 0; index < span_count; index++)
    if (has(spans[index], address)) return true;
  return false;
}

/* Node, its addons, the loader and the observer hold nothing for a library. */
static bool is_bystander(const Image *image) {
  const char *extension = strrchr(name_of(image), '.');
  Span span = span_of(image, PT_LOAD);
  if (!*image->dlpi_name || span.start == engine.start || has(span, (Address)&engine)) return true;
  return is_named(image, "ld-linux") || is_named(image, "linux-vdso") || (extension && strcmp(extension, ".node") == 0);
}

static int visit_image(Image *image, size_t size, void *visitor) {
  (void)size;
  if (is_bystander(image)) return 0;
  Visitor *visit = visitor;
  bool is_runtime = is_named(image, "libc.so") || is_named(image, "libstdc++.so") || is_named(image, "libpthread.so");
  Span constant = span_of(image, PT_GNU_RELRO);
  for (int index = 0; index < image->dlpi_phnum; index++) {
    const ElfW(Phdr) *segment = &image->dlpi_phdr[index];
    Address start = image->dlpi_addr + segment->p_vaddr, end = start + segment->p_memsz;
    if (segment->p_type == PT_TLS && image->dlpi_tls_data) visit((Address)image->dlpi_tls_data, segment->p_memsz, is_runtime);
    if (segment->p_type != PT_LOAD || !(segment->p_flags & PF_W)) continue;
    if (has(constant, start)) start = constant.end;
    if (start < end) visit(start, end - start, is_runtime);
  }
  return 0;
}

/* With this thread's own. */
void visit_variables(Visitor *visit) {
  static PER_THREAD void *specific[THREAD_KEYS];
  dl_iterate_phdr(visit_image, visit);
  for (pthread_key_t key = 0; key < THREAD_KEYS; key++) specific[key] = pthread_getspecific(key);
  visit((Address)specific, sizeof specific, true);
}

static void repoint(void **slot, void *function, Span constant) {
  Address page = sysconf(_SC_PAGESIZE), start = (Address)slot & ~(page - 1);
  bool is_protected = has((Span){constant.start & ~(page - 1), constant.end & ~(page - 1)}, (Address)slot);
  if (is_protected && mprotect((void *)start, page, PROT_READ | PROT_WRITE) != 0) return;
  *slot = function;
  if (is_protected) mprotect((void *)start, page, PROT_READ);
}

static bool is_in_libc(Address address) { return has(libc, address) || has(libpthread, address); }

/* A deeply bound library finds the C library's allocator before a preloaded one, so its links are rewritten. */
static void relink(const Image *image) {
  Address values[DT_NUM] = {0}, base = image->dlpi_addr;
  const ElfW(Dyn) *entry = (const ElfW(Dyn) *)span_of(image, PT_DYNAMIC).start;
  for (; entry && entry->d_tag != DT_NULL; entry++)
    if (entry->d_tag > 0 && entry->d_tag < DT_NUM) values[entry->d_tag] = entry->d_un.d_val;
#define TABLE(tag) (values[tag] < base ? base + values[tag] : values[tag])
  const ElfW(Sym) *symbols = (const ElfW(Sym) *)TABLE(DT_SYMTAB);
  const Span tables[] = {{TABLE(DT_RELA), TABLE(DT_RELA) + values[DT_RELASZ]},
                         {TABLE(DT_JMPREL), TABLE(DT_JMPREL) + values[DT_PLTRELSZ]}};
  Span whole = span_of(image, PT_LOAD), constant = span_of(image, PT_GNU_RELRO);
  for (int table = 0; table < 2; table++) {
    for (const ElfW(Rela) *link = (const ElfW(Rela) *)tables[table].start; (Address)link < tables[table].end; link++) {
      uint32_t type = ELF64_R_TYPE(link->r_info);
      const ElfW(Sym) *symbol = &symbols[ELF64_R_SYM(link->r_info)];
      if ((type != ABSOLUTE && type != GLOBAL && type != JUMP) || symbol->st_shndx != SHN_UNDEF) continue;
      void *function = replacement_for((const char *)TABLE(DT_STRTAB) + symbol->st_name);
      void **slot = (void **)(base + link->r_offset);
      /* A link to a library's own allocator stays. A lazy one still leads into its own image. */
      if (function && (is_in_libc((Address)*slot) || (type == JUMP && has(whole, (Address)*slot))))
        repoint(slot, function, constant);
    }
  }
}

static int find_libc(Image *image, size_t size, void *unused) {
  (void)size, (void)unused;
  if (is_named(image, "libc.so")) libc = span_of(image, PT_LOAD);
  if (is_named(image, "libpthread.so")) libpthread = span_of(image, PT_LOAD);
  return 0;
}

static int read_changes(Image *image, size_t size, void *changes) {
  (void)size;
  *(unsigned long long *)changes = image->dlpi_adds + image->dlpi_subs;
  return 1;
}

static int adopt(Image *image, size_t size, void *count) {
  (void)size;
  if (*(size_t *)count < MAX_IMAGES) spans[(*(size_t *)count)++] = span_of(image, PT_LOAD);
  if (!is_bystander(image)) relink(image);
  return 0;
}

void adopt_new_images(void) {
  static unsigned long long adopted;
  unsigned long long changes = 0;
  size_t count = 0;
  int code = errno;
  dl_iterate_phdr(read_changes, &changes);
  if (changes == adopted) return;
  dl_iterate_phdr(find_libc, NULL);
  dl_iterate_phdr(adopt, &count);
  span_count = count;
  adopted = changes;
  errno = code;
}

/* Every library calls this, meant for profilers, once it is linked and before its constructors allocate anything. */
EXPORT void __gmon_start__(void) {
  if (is_armed) adopt_new_images();
}
