// The narrowest family
#pragma once

typedef struct B B;

int x_mod_new_list(B **out);
int x_mod_info_new_list(B **out);
void x_mod_unref_list(B *list);
void x_mod_info_free_list(B *list);
int x_level(void);
