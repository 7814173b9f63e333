/* One function for each thing that a binding can get wrong, and for each that only looks so. */
#include <stddef.h>

typedef struct pen pen;
typedef struct animal animal;
typedef struct keeper keeper;
typedef struct ticket ticket;
typedef struct { int legs; char *sound; } traits;

pen *pen_new(void);
void pen_free(pen *p);
animal *animal_new(const char *name);
void animal_free(animal *a);
const char *animal_name(const animal *a);
int zoo_population(void);
void zoo_free(void *memory);

animal *zoo_mascot(void);
animal *zoo_founder(void);
animal *pen_first(pen *p);
animal *pen_breed(pen *p);
animal *pen_neighbour(pen *p, pen *other);
animal *pen_pop(pen *p);
animal *animal_twin(const animal *a);
animal *animal_cousin(const animal *a);
animal *zoo_visitor(int is_known);
char *animal_describe(const animal *a);
char *animal_badge(const animal *a);
int pen_fetch(pen *p, animal **found);
traits *pen_traits(pen *p);
traits *pen_traits_next_door(pen *p, pen *other);

void pen_add(pen *p, animal *a);
void pen_admit(pen *p, animal *a);
void pen_watch(pen *p, animal *a);
int pen_watched_legs(pen *p);
void pen_greet(pen *p, animal *a);
void animal_retire(animal *a);
int animal_sell(animal *a, int price);

keeper *keeper_new(void);
keeper *keeper_ref(keeper *k);
void keeper_unref(keeper *k);
void pen_hire(pen *p, keeper *k);
keeper *pen_keeper(pen *p);
keeper *pen_boss(pen *p);
keeper *keeper_nobody(void);

void pen_label(pen *p, const char *text);
void pen_note(pen *p, const char *text);
const char *pen_text(pen *p);
void pen_menu(pen *p, const unsigned char *food, size_t count);
void pen_tally(pen *p, int *counter);
void pen_load(pen *p, const char *path);
void pen_name(pen *p, const char *name);
int pen_initial(pen *p);
void zoo_motto(const char *text);
void zoo_sizes(int *size);
void zoo_map(unsigned char *tiles, int rows);
size_t pen_scan(pen *p, const unsigned char *data, size_t count);
void pen_print(pen *p, unsigned char *page, size_t count);

ticket *ticket_new(void);
void ticket_free(ticket *t);
animal *animal_from_thread(void);
animal *animal_aligned(void);
int pen_each(pen *p, int (*visit)(animal *a, void *data), void *data);
int zoo_spawn(void);
int zoo_fail(void);
double zoo_sum(int a, double b, int c, int d, int e, int f, int g, int h, int i, float j, long k);
