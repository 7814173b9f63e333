// From a pool or an arena
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
typedef struct Pool Pool;
typedef struct Arena Arena;
A *pool_pop(Pool *p);
A *arena_item_new(Arena *arena);
