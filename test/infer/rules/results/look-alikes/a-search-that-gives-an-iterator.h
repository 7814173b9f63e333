// A search that gives an iterator
#pragma once

typedef struct A A;

typedef struct Iter Iter;
Iter *a_begin(A *a);
Iter *a_find(A *a, int key);
void iter_free(Iter *i);
