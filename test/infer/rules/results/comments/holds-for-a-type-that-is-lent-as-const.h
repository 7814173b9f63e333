// Holds for a type that is lent as const
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
const B *a_first(A *a);
const B *a_last(A *a);
/** The caller must free it. */ B *a_get_title(A *a);
/** The caller must free it. */ B *a_get_author(A *a);

B *a_get_subject(A *a);
B *a_get_next(A *a);
