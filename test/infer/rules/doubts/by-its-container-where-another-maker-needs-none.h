// By its container, where another maker needs none
#pragma once

typedef struct x_table x_table;
typedef struct x_column x_column;
x_column *x_new_column(void);
void x_free_column(x_column *c);
void x_table_add_column(x_table *t, x_column *c);
x_column *x_table_new_column(x_table *t);
