#include "zoo.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

struct animal { int legs; char *name; pen *home; };
struct keeper { int references; char shift[12]; };
struct ticket { ticket *next; int number; };
struct pen {
  animal **animals, *watched;
  int count, *counter, note_count;
  keeper *keeper;
  traits traits;
  const char *text, *notes[8], **path, **name;
  const unsigned char *food, *start, *cursor, *end;
  unsigned char *page;
};

static int population;
static animal mascot = {2, "mascot", NULL}, *founder;
static keeper nobody = {-1, ""};
static const char *volatile motto;
static ticket *spare_tickets;

__attribute__((constructor)) static void found(void) { founder = animal_new("founder"); }

animal *animal_new(const char *name) {
  animal *a = malloc(sizeof *a);
  *a = (animal){4, strdup(name), NULL};
  population++;
  return a;
}
void animal_free(animal *a) {
  free(a->name);
  *(char *volatile *)&a->name = NULL;
  free(a);
  population--;
}
const char *animal_name(const animal *a) { return a->name; }
int zoo_population(void) { return population; }

pen *pen_new(void) { return calloc(1, sizeof(pen)); }
void pen_free(pen *p) {
  for (int i = 0; i < p->count; i++) animal_free(p->animals[i]);
  if (p->keeper) keeper_unref(p->keeper);
  free(p->animals);
  free(p->path);
  free(p->name);
  free(p);
}

/* The library's own memory has a header. */
static char *zoo_text(const char *text) { return strcpy((char *)malloc(strlen(text) + 17) + 16, text); }
void zoo_free(void *memory) { free((char *)memory - 16); }

animal *zoo_mascot(void) { return &mascot; }
animal *zoo_founder(void) { return founder; }
animal *pen_first(pen *p) { return p->animals[0]; }
animal *pen_breed(pen *p) {
  pen_add(p, animal_new("cub"));
  return p->animals[p->count - 1];
}
animal *pen_neighbour(pen *p, pen *other) { return (void)p, other->animals[0]; }
/* It leaves a stale pointer behind. */
animal *pen_pop(pen *p) { return p->animals[--p->count]; }
animal *animal_twin(const animal *a) { return animal_new(a->name); }
animal *animal_cousin(const animal *a) { return animal_new(a->name); }
animal *zoo_visitor(int is_known) { return is_known ? &mascot : animal_new("stranger"); }
char *animal_describe(const animal *a) { return zoo_text(a->name); }
char *animal_badge(const animal *a) { return zoo_text(a->name); }
int pen_fetch(pen *p, animal **found) { return *found = p->animals[0], 0; }
traits *pen_traits(pen *p) { return &p->traits; }
traits *pen_traits_next_door(pen *p, pen *other) { return (void)p, &other->traits; }

void pen_add(pen *p, animal *a) {
  p->animals = realloc(p->animals, ++p->count * sizeof a);
  p->animals[p->count - 1] = a;
  a->home = p;
}
void pen_admit(pen *p, animal *a) { pen_add(p, a); }
void pen_watch(pen *p, animal *a) { p->watched = a; }
int pen_watched_legs(pen *p) { return p->watched->legs; }
void pen_greet(pen *p, animal *a) { p->traits.legs += a->legs; }
void animal_retire(animal *a) { animal_free(a); }
int animal_sell(animal *a, int price) {
  if (price > 10) animal_free(a);
  return price;
}

keeper *keeper_new(void) { return keeper_ref(calloc(1, sizeof(keeper))); }
keeper *keeper_ref(keeper *k) { return k->references += k != &nobody, k; }
void keeper_unref(keeper *k) {
  if (k != &nobody && --k->references == 0) free(k);
}
void pen_hire(pen *p, keeper *k) { p->keeper = keeper_ref(k); }
keeper *pen_keeper(pen *p) { return p->keeper; }
keeper *pen_boss(pen *p) { return keeper_ref(p->keeper); }
keeper *keeper_nobody(void) { return &nobody; }

void pen_label(pen *p, const char *text) { p->text = text; }
void pen_note(pen *p, const char *text) { p->notes[p->note_count++] = text; }
const char *pen_text(pen *p) { return p->text; }
void pen_menu(pen *p, const unsigned char *food, size_t count) { p->food = count ? food : NULL; }
void pen_tally(pen *p, int *counter) { *(p->counter = counter) = 0; }
/* Both read a string and note it in a block of their own. Only the name is read again. */
void pen_load(pen *p, const char *path) { (p->path = malloc(sizeof path))[0] = path, p->traits.legs = strlen(path); }
void pen_name(pen *p, const char *name) { (p->name = malloc(sizeof name))[0] = name, p->traits.legs = strlen(name); }
int pen_initial(pen *p) { return **p->name; }
void zoo_motto(const char *text) { motto = text; }
void zoo_sizes(int *size) { size[0] = 1, size[1] = 2, size[2] = 3; }
void zoo_map(unsigned char *tiles, int rows) { memset(tiles, '#', rows * 4); }
/* These two leave dead pointers behind. */
size_t pen_scan(pen *p, const unsigned char *data, size_t count) {
  for (p->start = p->cursor = data, p->end = data + count; p->cursor < p->end;) p->cursor++;
  return count;
}
void pen_print(pen *p, unsigned char *page, size_t count) { memset(p->page = page, '.', count); }

/* They come from a pool. */
ticket *ticket_new(void) {
  if (!spare_tickets) {
    ticket *slab = calloc(4, sizeof *slab);
    for (int i = 3; i >= 0; i--) ticket_free(&slab[i]);
  }
  ticket *t = spare_tickets;
  spare_tickets = t->next;
  return t;
}
void ticket_free(ticket *t) {
  t->next = spare_tickets;
  spare_tickets = t;
}

static void *make(void *name) { return animal_new(name); }
animal *animal_from_thread(void) {
  pthread_t thread;
  void *made;
  pthread_create(&thread, NULL, make, "threaded");
  pthread_join(thread, &made);
  return made;
}
animal *animal_aligned(void) {
  animal *a;
  if (posix_memalign((void **)&a, 256, sizeof *a) != 0) return NULL;
  *a = (animal){8, strdup((size_t)a % 256 ? "askew" : "aligned"), NULL};
  population++;
  return a;
}
int pen_each(pen *p, int (*visit)(animal *a, void *data), void *data) {
  int sum = 0;
  for (int i = 0; i < p->count; i++) sum += visit(p->animals[i], data);
  return sum;
}
int zoo_spawn(void) {
  int status;
  pid_t child = fork();
  if (child == 0) {
    animal_free(animal_new("forked"));
    execl("/bin/sh", "sh", "-c", "exit 7", NULL);
  }
  waitpid(child, &status, 0);
  return WEXITSTATUS(status);
}
int zoo_fail(void) { return errno = ENOTTY, -1; }
double zoo_sum(int a, double b, int c, int d, int e, int f, int g, int h, int i, float j, long k) {
  return a + b + c + d + e + f + g + h + i + j + k;
}
