// By comments
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
/** The caller must not use or delete the b after this. */ int a_emit(A *a, B *b);
/** So b becomes invalid after this function. */ int a_compose(A *a, B *b);
