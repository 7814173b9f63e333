// An element named like its type
#pragma once

typedef struct x_key x_key;
typedef struct x_key_list x_key_list;
x_key *x_key_new(void);
void x_key_free(x_key *k);
x_key *x_key_list_key(x_key_list *l, int i);
