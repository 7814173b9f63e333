// An object from a pool, unless it has a firm releaser
#pragma once

typedef struct A A;
typedef struct B B;
typedef struct Doc Doc;

typedef struct x_pool x_pool;
x_pool *x_pool_new(void);
void x_pool_destroy(x_pool *pool);
A *a_make(x_pool *pool);
void a_clear(A *a);
B *b_open(x_pool *pool);
int b_close(B *b);
Doc *doc_create(x_pool *pool);
int doc_done(Doc *d);
