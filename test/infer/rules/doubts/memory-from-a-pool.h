// Memory from a pool
#pragma once
#include <stddef.h>

typedef struct x_pool x_pool;
x_pool *x_pool_new(void);
void x_pool_destroy(x_pool *pool);
/** Returns newly allocated memory. */ void *x_palloc(x_pool *pool, size_t size);
void x_pool_free(x_pool *pool, void *from);
char *x_pool_strdup(x_pool *pool, const char *s);
