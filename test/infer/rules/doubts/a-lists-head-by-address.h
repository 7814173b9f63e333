// A list's head by address
#pragma once

typedef struct Link { struct Link *next; } Link;
void link_free(Link *l);
int link_reverse(Link **phead);
