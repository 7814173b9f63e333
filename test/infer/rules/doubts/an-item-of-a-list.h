// An item of a list
#pragma once

typedef struct B B;

typedef struct BList BList;
B *b_list_item(BList *list, int at);
void b_delete(B *b);
