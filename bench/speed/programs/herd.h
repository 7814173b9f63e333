#include <stddef.h>

typedef struct herd herd;
typedef struct cow cow;

herd *herd_new(void);
void herd_free(herd *h);
/* Takes ownership of `c`. */
void herd_add(herd *h, cow *c);
cow *herd_get(herd *h, int index);
cow *cow_new(int weight);
void cow_free(cow *c);
int cow_weight(const cow *c);
int cow_answers_to(const cow *c, const char *name);
int cow_eat(cow *c, const unsigned char *food, size_t length);
