// whether NULL is an ordinary result: A *a_make(void) __attribute__((returns_nonnull));
#pragma once

typedef struct A A;

A *a_new(void);
void a_free(A *a);
A *a_make(void) __attribute__((returns_nonnull));
