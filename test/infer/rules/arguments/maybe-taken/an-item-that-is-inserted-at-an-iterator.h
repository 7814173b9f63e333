// An item that is inserted at an iterator
#pragma once

typedef struct x_msg x_msg;
x_msg *x_msg_new(void);
void x_msg_free(x_msg *m);
typedef struct x_iterator x_iterator;
void x_iterator_free(x_iterator *i);
void x_msg_insert(x_iterator *i, x_msg *m);
