// A linked list
#pragma once

struct slist { struct slist *next; };
struct slist *slist_append(struct slist *l, const char *s);
void slist_free_all(struct slist *l);
