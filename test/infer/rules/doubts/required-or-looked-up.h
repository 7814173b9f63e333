// Required or looked up
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
A *a_require(const char *name);
void b_free(B *b);
B *b_lookup(const char *name);
B *b_lookup_safe(const char *name);
