// A static one, by the comment
#pragma once

typedef struct A A;
typedef struct B B;

A *a_new(void);
void a_free(A *a);
B *b_new(void);
void b_free(B *b);
/** @return A pointer to one of two static variables */ A *a_make(const char *text);
