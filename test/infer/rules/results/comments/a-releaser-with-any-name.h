// A releaser with any name
#pragma once

typedef struct A A;
typedef struct B B;

/** Must be released with give_back(). */
A *lend(B *b);

void give_back(A *a);
