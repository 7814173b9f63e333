#include "herd.h"

#include <stdlib.h>
#include <string.h>

struct cow { int weight; char *name; };
struct herd { cow **cows; int count, room; };

herd *herd_new(void) { return calloc(1, sizeof(herd)); }
void herd_free(herd *h) {
  while (h->count > 0) cow_free(h->cows[--h->count]);
  free(h->cows);
  free(h);
}
void herd_add(herd *h, cow *c) {
  if (h->count == h->room) h->cows = realloc(h->cows, (h->room = 2 * h->room + 8) * sizeof c);
  h->cows[h->count++] = c;
}
cow *herd_get(herd *h, int index) { return h->cows[index]; }
cow *cow_new(int weight) {
  cow *c = malloc(sizeof *c);
  *c = (cow){weight, strdup("Daisy")};
  return c;
}
void cow_free(cow *c) {
  free(c->name);
  free(c);
}
int cow_weight(const cow *c) { return c->weight; }
int cow_answers_to(const cow *c, const char *name) { return strcmp(c->name, name) == 0; }
int cow_eat(cow *c, const unsigned char *food, size_t length) { return c->weight += length > 0 && food[0]; }
