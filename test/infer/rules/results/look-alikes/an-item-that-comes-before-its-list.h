// An item that comes before its list
#pragma once

typedef struct row row;
typedef struct row_list row_list;
row *row_new(void);
void row_free(row *r);
row_list *row_list_new(void);
void row_list_free(row_list *l);
void row_list_add(row *r, row_list *l);
