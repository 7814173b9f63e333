// Transfer none beats the name
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);

/** Returns: (transfer none): it */
A *b_create_a(B *b);
